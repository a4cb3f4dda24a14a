#include "interceptor/call_stack.h"

#include <unwind.h>

#include <bit>
#include <csignal>
#include <optional>

#include "format/base/spare_stack.h"

namespace glidetrace {
namespace {

#ifdef _WIN32
bool is_on_other_signal_stack(uintptr_t /*address*/) { return false; }
bool may_be_handling_fault() { return false; }
#else
// A handler's stack of its own may lie above or below the one that it has interrupted.
bool is_on_other_signal_stack(uintptr_t address) {
  stack_t stack{};
  return sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_ONSTACK) != 0 &&
         address - std::bit_cast<uintptr_t>(stack.ss_sp) >= stack.ss_size;
}

// After a wild jump, walking the stack would fault again.
bool may_be_handling_fault() {
  sigset_t blocked;
  return pthread_sigmask(SIG_BLOCK, nullptr, &blocked) == 0 && sigismember(&blocked, SIGSEGV) == 1;
}
#endif

// Whether the frame that is now at the call's address is still the call's. Nothing if the walk ends before it, at a
// coroutine's start or in code without unwind tables.
std::optional<bool> is_among_callers(CallFrame call, uintptr_t here) {
  struct Walk {
    CallFrame call;
    uintptr_t here;
    uintptr_t last_bottom = UINTPTR_MAX;
    std::optional<bool> found;
  } walk{call, here};
  _Unwind_Backtrace(
      [](_Unwind_Context* frame, auto* argument) {
        Walk& state = *static_cast<Walk*>(argument);
        // Where the frame that this one called ends, and so where this one starts.
        const uintptr_t bottom = _Unwind_GetCFA(frame);
        int is_interrupted = 0;
        const uintptr_t position = _Unwind_GetIPInfo(frame, &is_interrupted);
        const auto spans = [&](uintptr_t address) { return state.last_bottom <= address && address < bottom; };
        // What a signal's frame seems to span may be the gap between two stacks.
        if (is_interrupted == 0 && spans(state.call.address))
          state.found = position == state.call.returns_to && !spans(state.here);
        state.last_bottom = bottom;
        return state.found ? _URC_END_OF_STACK : _URC_NO_REASON;
      },
      &walk);
  return walk.found;
}

}  // namespace

bool CallStack::is_within(CallFrame call, uintptr_t here) {
  if (call.address == 0 || call.address == here) return false;
  const uintptr_t depth = call.address - here;
  std::atomic<uintptr_t>& known = known_depths_[depth % known_depths_.size()];
  if (known.load(std::memory_order_relaxed) == depth) return true;
  if (SpareStack::holds(here) || is_on_other_signal_stack(call.address)) return true;
  const std::optional<bool> found = may_be_handling_fault() ? std::nullopt : is_among_callers(call, here);
  if (found == true) known.store(depth, std::memory_order_relaxed);
  return found.value_or(here < call.address);
}

}  // namespace glidetrace
