// A thread may come to Glide while an earlier call of its own has not returned. Either that call is under way, and this
// is a signal handler, a driver that calls its own exports or an error callback; or the title has jumped out of it.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>

namespace glidetrace {

// Where a call began.
struct CallFrame {
  uintptr_t address;  // on the stack, or 0 for no call
  uintptr_t returns_to;
};

class CallStack {
 public:
  // `here` is the address of the caller's frame.
  bool is_within(CallFrame call, uintptr_t here);

 private:
  // How far below a call others were found to be within it. Some drivers call themselves for each triangle, and
  // walking the stack takes microseconds.
  std::array<std::atomic<uintptr_t>, 61> known_depths_{};
};

}  // namespace glidetrace
