#include "interceptor/caller_finder.h"

#include "format/base/float_mode.h"

#include <utility>

namespace glidetrace {

[[gnu::noinline]] const Caller& CallerFinder::find_anew(FunctionNumber function, CallFrame call, uint32_t thread) {
  if (backtraced_.contains(function)) {
    std::vector<uintptr_t> key(1 + Caller::kDeepestStack, thread);
    key.resize(1 + TitleCode::walk_stack(call, std::span(key).subspan(1)));
    return look_up(key);
  }
  const Caller& caller = look_up({thread, call.returns_to});
  recent_of(call) = {call.returns_to, thread, function, &caller};
  return caller;
}

const Caller& CallerFinder::look_up(const std::vector<uintptr_t>& thread_and_addresses) {
  if (known_.size() == kMostKnown) forget();
  if (std::exchange(is_stale_, false)) known_.clear();
  SharedCaller& caller = known_[thread_and_addresses];
  if (caller) return *caller;
  const DefaultFloatMode float_mode;
  std::vector<CodePlace> stack;
  for (const uintptr_t address : std::span(thread_and_addresses).subspan(1)) stack.push_back(code_.place_of(address));
  caller = std::make_shared<const Caller>(static_cast<uint32_t>(thread_and_addresses[0]), std::move(stack));
  return *caller;
}

}  // namespace glidetrace
