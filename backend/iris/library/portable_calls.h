// Turns the calls of a trace into those that make any libgl draw what the trace shows, with no user at hand.
#pragma once

#include <set>

#include "backend/iris/iris_gpu.h"

namespace glidetrace::iris {

// Objects come as the calls that they played, and each window is given its place. Queries, input and menus are left
// out. Windows keep the trace's ids: a call that opens one has the id as its answer.
class PortableCalls {
 public:
  explicit PortableCalls(const Board& board);

  // When `sink` gets a call with pixels, machine() is as that call finds it.
  void translate(const Call& call, const CallSink& sink);
  const Machine& machine() const { return follower_.state(); }

 private:
  void open_window(const Call& call, const CallSink& sink);

  IrisGpu follower_;  // draws nothing
  std::set<int32_t> open_windows_;
};

// In its first argument.
inline bool names_window(const Call& call) {
  const Function function = function_of(call);
  return function == Function::winset || function == Function::winclose || function == Function::swinopen;
}

inline bool opens_window(const Call& call) {
  const Function function = function_of(call);
  return function == Function::winopen || function == Function::swinopen || function == Function::getport ||
         function == Function::ginit || function == Function::gbegin;
}

inline bool closes_window(const Call& call) { return call.role() == Role::kCloses || call.role() == Role::kStops; }

}  // namespace glidetrace::iris
