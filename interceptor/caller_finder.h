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
  explicit CallerFinder(std::set<FunctionNumber> backtraced) : backtraced_(std::move(backtraced)) {}

  // It lasts until the next one. `thread` counts from 1.
  [[gnu::always_inline]] const Caller& find(FunctionNumber function, CallFrame call, uint32_t thread) {
    const Recent& recent = recent_of(call);
    const bool is_recent =
        recent.returns_to == call.returns_to && recent.thread == thread && recent.function == function;
    return is_recent ? *recent.caller : find_anew(function, call, thread);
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
    FunctionNumber function = 0;
    const Caller* caller = nullptr;
  };

  Recent& recent_of(CallFrame call) { return recent_[(call.returns_to ^ call.returns_to >> 10) % recent_.size()]; }
  const Caller& find_anew(FunctionNumber function, CallFrame call, uint32_t thread);
  const Caller& look_up(const std::vector<uintptr_t>& thread_and_addresses);

  TitleCode code_;
  std::set<FunctionNumber> backtraced_;
  std::array<Recent, 1024> recent_;  // none of them with a stack
  std::map<std::vector<uintptr_t>, SharedCaller> known_;
  bool is_stale_ = false;
};

}  // namespace glidetrace
