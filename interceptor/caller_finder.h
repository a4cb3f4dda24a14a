// From the return address of a call to its Caller, which is made once.
#pragma once

#include <map>
#include <set>

#include "format/api/signature.h"
#include "interceptor/title_code.h"

namespace glidetrace {

class CallerFinder {
 public:
  // The calls of `backtraced` functions get their whole stacks.
  explicit CallerFinder(const std::set<FunctionNumber>& backtraced);

  // It lasts until the next one. `thread` counts from 1.
  const Caller& find(FunctionNumber function, CallFrame call, uint32_t thread) {
    if (function < backtraced_.size() && backtraced_[function]) return find_with_stack(call, thread);
    Recent& recent = recent_[(call.returns_to ^ call.returns_to >> 10) % recent_.size()];
    if (recent.returns_to != call.returns_to || recent.thread != thread)
      recent = {call.returns_to, thread, &look_up({thread, call.returns_to})};
    return *recent.caller;
  }

  // For when another module may take the addresses of one.
  void forget() {
    recent_.fill({});
    is_stale_ = true;
  }

 private:
  static constexpr size_t kMostKnown = 20000;

  struct Recent {
    uintptr_t returns_to = 0;
    uint32_t thread = 0;
    const Caller* caller = nullptr;
  };

  const Caller& find_with_stack(CallFrame call, uint32_t thread);
  const Caller& look_up(const std::vector<uintptr_t>& thread_and_addresses);

  TitleCode code_;
  std::vector<bool> backtraced_;  // by function
  std::array<Recent, 1024> recent_;
  std::map<std::vector<uintptr_t>, SharedCaller> known_;
  bool is_stale_ = false;
};

}  // namespace glidetrace
