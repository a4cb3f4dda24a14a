// The title's code in memory. None of this takes the loader's lock, which a thread that waits for ours may hold.
#pragma once

#include <span>

#include "format/caller.h"
#include "interceptor/call_stack.h"

namespace glidetrace {

class TitleCode {
 public:
  // This alone may take it.
  TitleCode();

  CodePlace place_of(uintptr_t address) const;
  // The return addresses from that of `call` outward, as far as the stack can be walked. Returns how many there are.
  static size_t walk_stack(CallFrame call, std::span<uintptr_t> addresses);

 private:
  std::string program_;  // the name of its file
};

}  // namespace glidetrace
