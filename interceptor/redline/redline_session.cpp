#include "interceptor/redline/redline_session.h"

#include "backend/verite/reach.h"
#include "format/base/float_mode.h"
#include "format/base/log.h"

namespace glidetrace::redline {
namespace {

// A callback may leave the next buffer too full again, by adding to it.
constexpr int kMostCallbacks = 4;

constinit thread_local CallFrame helpers_frame{};

// It may never return.
template <class Callback>
void call_title(Callback callback) {
  const CallFrame frame = std::exchange(helpers_frame, {});
  callback();
  helpers_frame = frame;
}

}  // namespace

RedlineSession::RedlineSession()
    : gpu_(Board::parse(board_setting_for(Api::kRedline, settings().board)), settings().raster) {
  if (settings().driver) log::warn("RRedline is forwarded to no other library; the software Verite draws instead");
  // Which command a word belongs to is known only later, so one that is asked for gives all of them their stacks.
  for (const FunctionNumber function : settings().backtrace)
    backtraced_ = kFamily.find(function) != nullptr ? function : backtraced_;
  show_live();
  start_recording(Api::kRedline, kind_of_board().encode(), false);
}

void RedlineSession::speak_for(CallFrame& frame) { std::swap(frame, helpers_frame); }
bool RedlineSession::is_for_helper() { return helpers_frame.address != 0; }

Status RedlineSession::take(Origin origin, const Work& work) {
  auto& self = static_cast<RedlineSession&>(session());
  Status status = Status::kFailed;
  const Served served = self.serve<RedlineSession>(Request{origin.routine, self.backtraced_, &work, &status},
                                                   first_slots(), is_for_helper() ? helpers_frame : origin.frame);
  if (const auto handler = from_slot<v_error_handler>(served.returned))
    call_title(
        [&] { handler(self.openings_ > 0 ? board_handle() : nullptr, v_routine(origin.routine), v_error(status), 0); });
  return status;
}

// Returns the handler that is to be told of its failure.
Slot RedlineSession::run(Request request, const Slots& /*slots*/) {
  const DefaultFloatMode float_mode;
  follow_fork();
  is_in_call_ = true;
  try {
    (*request.work)(*this);
    *request.status = Status::kSuccess;
  } catch (const Refusal& refusal) {
    *request.status = refusal.status;
  } catch (const std::bad_alloc&) {
    *request.status = Status::kNoHostMemory;
  }
  if (*request.status != Status::kSuccess) {
    errors = {errors.handler, request.routine, *request.status};
    note_failure(request.routine, *request.status);
  }
  is_in_call_ = false;
  return *request.status != Status::kSuccess ? to_slot(errors.handler) : 0;
}

Status RedlineSession::take_with_room(Origin origin, v_cmdbuffer* buffer, uint32_t words, uint32_t dma_entries,
                                      const std::function<void(RedlineSession&, CommandBuffer&)>& work) {
  for (int callbacks = 0;; ++callbacks) {
    v_cmdbuffer_callback callback = nullptr;
    const auto attempt = [&](RedlineSession& self) {
      CommandBuffer& own = self.buffers[required(buffer)];
      if (words <= own.free_words() && dma_entries <= own.free_dma_entries()) return work(self, own);
      require(own.callback != nullptr &&
                      callbacks<(own.could_hold(words, dma_entries) ? kMostCallbacks : 1), words> own.free_words()
                  ? Status::kBufferTooSmall
                  : Status::kNoDmaEntries);
      callback = own.callback;
    };
    const Status status = take(origin, std::cref(attempt));
    if (callback == nullptr) return status;
    call_title([&] { *buffer = callback(board_handle(), *buffer); });
  }
}

v_handle RedlineSession::open(uintptr_t window) {
  if (openings_++ > 0) return board_handle();
  window_ = window;
  perform(make_call(Function::V_CreateVerite));
  return board_handle();
}

void RedlineSession::close() {
  require(openings_ > 0);
  if (--openings_ > 0) return;
  fifo_.cut_off([this](const Call& command) { perform(command); });
  video_.forget_all();
  perform(make_call(Function::V_DestroyVerite));
}

const Machine& RedlineSession::board() const {
  require(openings_ > 0);
  return gpu_.state();
}

void RedlineSession::issue(Function how, v_cmdbuffer buffer) {
  CommandBuffer& own = buffers[buffer];
  video().take_locked_writes();
  perform(make_call(how, {own.word_count()}));
  own.issue(fifo_, [this](const Call& command) { perform(command); });
  video_.refresh_locked();
}

void RedlineSession::note_failure(Routine routine, Status error) {
  perform(make_call(Function::failedCall, {routine, error}));
}

void RedlineSession::perform(Call call) {
  const Machine& machine = gpu_.state();
  if (call.caller == nullptr && is_in_call_) call.caller = &caller();
  if (function_of(call) == Function::VL_MemWriteRect && !machine.is_for_display(call.arguments[0]))
    call.signature = &signature_of(Function::VL_LoadBuffer);
  const Plane screen = machine.open && draws(call) ? machine.front() : Plane();
  const Rect area = screen.size != Size() ? screen.area_of(block_changed_by(machine, call)) : Rect();
  call.changes_screen = !area.empty();
  const bool is_piecemeal = call.kind() == Kind::kLfb || (call.kind() == Kind::kClear && area != screen.bounds());
  const Rect written = is_piecemeal ? area : Rect();
  begin_call(call, written, 0);
  gpu_.execute(call);
  end_call(call, written, {}, {.title_window = window_});
  // A title that copies its pages, and does not swap them, has shown one.
  if (call.changes_screen && machine.display.copied_base) end_changed_frame();
  after_title_call(*call.signature);
}

}  // namespace glidetrace::redline

glidetrace::Session* glidetrace::new_session() { return new redline::RedlineSession; }
