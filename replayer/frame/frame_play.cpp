#include "replayer/frame/frame_play.h"

#include "replayer/playback/buffer_after.h"

namespace glidetrace {

FramePlay::FramePlay(Voodoo& voodoo, const RecordedFrame& frame, const Edits& edits, const Interrupt& interrupt)
    : voodoo_(voodoo), frame_(frame), edits_(edits), interrupt_(interrupt) {
  voodoo.diagnostics().keep_out_of_log();
  voodoo.restore(frame.start.machine);
}

void FramePlay::play(size_t record, const Call& call) {
  if (interrupt_ && record % kCallsBetweenInterrupts == 0) interrupt_();
  wanted_.clear();
  bool is_off = false;
  for (const Edit& edit : edits_) {
    if (!draws(call) || !edit.calls.contains(frame_.calls.number(record))) continue;
    if (edit.change) wanted_.push_back(*edit.change);
    is_off |= !edit.change;
  }
  if (wanted_ != applied_) change_state(wanted_);
  if (!is_off) voodoo_.execute(call);
}

void FramePlay::change_state(const std::vector<StateChange>& changes) {
  if (applied_.empty()) own_state_ = voodoo_.state().state;
  voodoo_.restore(own_state_);
  applied_ = changes;
  std::vector<StateSlot> slots;
  for (const StateChange& change : changes) {
    list_state_slots(voodoo_.state(), slots);
    Call setter = make_call(frame_.api(), slots[change.slot].setter);
    std::ranges::copy(slots[change.slot].arguments, setter.arguments.begin());
    setter.arguments[change.argument] = change.value;
    voodoo_.execute(setter);
  }
}

BufferName frame_buffer_after(const RecordedFrame& frame, size_t record, const Machine& machine) {
  Call call = frame.calls[record];
  call.ends_frame = record == frame.last_record() && frame.end == RecordedFrame::End::kShown;
  // What was never shown is still in the buffer that it was drawn to.
  if (frame.end == RecordedFrame::End::kTraceEnds && frame.draws_up_to(record) == 0) return BufferName::kFront;
  return buffer_after(machine, call);
}

PixelHistory pixel_history(const RecordedFrame& frame, const Edits& edits, int x, int y, const Interrupt& interrupt) {
  PixelRecorder recorder(frame.api(), frame.start.machine.board, x, y);
  FramePlay play(recorder.voodoo(), frame, edits, interrupt);
  for (size_t record = 0; record < frame.calls.size(); ++record) {
    const Call call = frame.calls[record];
    recorder.start_call(call, frame.calls.number(record));
    play.play(record, call);
  }
  return recorder.history(frame_buffer_after(frame, frame.last_record(), recorder.voodoo().state()));
}

}  // namespace glidetrace
