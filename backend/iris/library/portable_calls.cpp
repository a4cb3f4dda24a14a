#include "backend/iris/library/portable_calls.h"

#include "backend/iris/library/placement.h"

namespace glidetrace::iris {
namespace {

bool is_passed_on(const Call& call) {
  const Where where = facts_of(function_of(call)).where;
  if (call.is_stored || call.kind() == Kind::kQuery || (where != Where::kListed && where != Where::kDirect))
    return false;
  switch (function_of(call)) {
    case Function::prefposition:
    case Function::prefsize:
    case Function::minsize:
    case Function::maxsize:
    case Function::keepaspect:
    case Function::stepunit:
    case Function::fudge:
    case Function::imakebackground:
    case Function::winconstraints:
    case Function::rectread:  // The other two reads move the character position.
    case Function::lrectread: return false;
    default: return true;
  }
}

}  // namespace

PortableCalls::PortableCalls(const Board& board) : follower_(board, kNoDrawing) {
  follower_.diagnostics().keep_out_of_log();
}

void PortableCalls::translate(const Call& call, const CallSink& sink) {
  if (opens_window(call) && !call.is_stored) return open_window(call, sink);
  if (is_passed_on(call) && (!names_window(call) || open_windows_.contains(whole(call, 0)))) sink(call);
  const bool may_resize = function_of(call) == Function::winconstraints && machine().open;
  const Placement before = may_resize ? Placement::of(*machine().window()) : Placement();
  follower_.execute(call);
  const Window* window = machine().window();
  if (may_resize && Placement::of(*window) != before) sink(Placement::of(*window).as_call(Function::winposition));
  if (!closes_window(call)) return;
  std::erase_if(open_windows_, [&](int32_t id) { return window == nullptr || machine().find_window(id) == nullptr; });
  // Another library may pick another to be the current one.
  if (window != nullptr) sink(make_call(Function::winset, {window->id}));
}

void PortableCalls::open_window(const Call& call, const CallSink& sink) {
  follower_.execute(call);
  const Window* window = machine().window();
  if (window == nullptr || !open_windows_.insert(window->id).second) return;
  const bool is_subwindow = function_of(call) == Function::swinopen && open_windows_.contains(whole(call, 0));
  if (!is_subwindow) sink(Placement::of(*window).as_call(Function::prefposition));
  Call opening = is_subwindow ? call : make_call(Function::winopen, {}, {call.data[0]});
  opening.answer = Answer{static_cast<uint32_t>(window->id)};
  sink(opening);
  if (function_of(call) == Function::ginit) sink(make_call(Function::greset));
}

}  // namespace glidetrace::iris
