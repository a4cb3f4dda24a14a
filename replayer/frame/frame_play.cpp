#include "replayer/frame/frame_play.h"

#include "replayer/playback/buffer_after.h"

namespace glidetrace {

FramePlay::FramePlay(Gpu& gpu, const RecordedFrame& frame, const Edits& edits, const Interrupt& interrupt)
    : frame_(frame), interrupt_(interrupt), edited_(gpu, edits) {
  gpu.diagnostics().keep_out_of_log();
  gpu.restore(*frame.start.state);
}

Call FramePlay::play(size_t record, const Call& call) {
  if (interrupt_ && record % kCallsBetweenInterrupts == 0) interrupt_();
  return edited_.play(frame_.calls.number(record), call);
}

SurfaceName frame_buffer_after(const RecordedFrame& frame, size_t record, const GpuState& state) {
  Call call = frame.calls[record];
  call.ends_frame = record == frame.last_record() && frame.end == RecordedFrame::End::kShown;
  // What was never shown is still in the buffer that it was drawn to.
  if (frame.end == RecordedFrame::End::kTraceEnds && frame.draws_up_to(record) == 0) return SurfaceName::kFront;
  return buffer_after(state, call);
}

PixelHistory pixel_history(const RecordedFrame& frame, const Edits& edits, Pixel pixel,
                           std::optional<size_t> in_texture_of, const Interrupt& interrupt) {
  const std::unique_ptr<Gpu> gpu = frame.start.state->resume(kNoDrawing);
  PixelRecorder recorder(*gpu, pixel);
  FramePlay play(*gpu, frame, edits, interrupt);
  for (size_t record = 0; record < frame.calls.size(); ++record) {
    const Call call = frame.calls[record];
    recorder.start_call(call, frame.calls.number(record));
    play.play(record, call);
    if (record == in_texture_of) return recorder.history(SurfaceName::kTexture);
  }
  return recorder.history(frame_buffer_after(frame, frame.last_record(), gpu->state()));
}

}  // namespace glidetrace
