// A stack for deep work on a title's thread. The vector kernels take up to 45 KiB, which is more than a coroutine or a
// small thread has, and nothing tells how much a coroutine has left.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "format/base/file.h"

namespace glidetrace {

class SpareStack {
 public:
  // On the caller's own stack under Windows, where none is that small, and on processors other than x86.
  void run(const std::function<void()>& work);

  // Whether the address is on the one that this thread is using.
  static bool holds(uintptr_t address);

 private:
  std::optional<Mapping> mapping_;
};

}  // namespace glidetrace
