#include "replayer/cli/frame_choice.h"

#include "format/base/error.h"
#include "replayer/output/terminal.h"

namespace glidetrace {

void FrameChoice::declare(Options& options) {
  options.place(Unit::kFrame, frame_, "At the end of this frame (default: 0)");
  options.places(Unit::kCall, "N|A-B", calls_, "After this call and all that it plays, or these calls of one frame");
}

ViewRequest FrameChoice::load(const Path& trace, const RasterOptions& options) const {
  if (frame_ && calls_) throw Error("give --frame or --call, not both");
  const NumberRange calls = NumberRange::parse(calls_.value_or("*"));
  ProgressBar progress("reading");
  Timeline timeline(trace, options, 0, progress.sink());
  timeline.gpu().diagnostics().keep_out_of_log();
  const uint64_t wanted = calls_ ? calls.first : frame_.value_or(0);
  const auto frame = record_frame(timeline, calls_ ? timeline.frame_of(wanted) : wanted);
  if (calls_ ? wanted >= frame->end_call : frame->number != wanted) timeline.step();  // That tells how the trace ends.
  progress.erase();
  const TraceReader& reader = timeline.reader();
  report_ending(reader);
  if (frame->end == RecordedFrame::End::kTooLarge && (!calls_ || wanted >= frame->end_call)) {
    throw Error("frame {} exceeds the limit of {} of calls after call {}; dump-images has no such limit", frame->number,
                byte_size(RecordedFrame::kMaxBytes), frame->end_call - 1);
  }
  if (calls_ ? wanted >= frame->end_call : frame->number != wanted || frame->end != RecordedFrame::End::kShown) {
    throw Error("{} has no {} {}: it has {}", to_utf8(trace), calls_ ? "call" : "frame", wanted,
                calls_ ? counted(frame->end_call, "call") : counted(reader.frames_read(), "frame"));
  }
  if (!calls_) return {frame, {frame->last_record(), frame->last_record()}};
  if (calls.last != kEndless && calls.last >= frame->end_call)
    throw Error("calls {} are not of one frame: frame {} ends with call {}", *calls_, frame->number,
                frame->end_call - 1);
  return {frame, {frame->calls.record_of(calls.first), frame->end_of_list(frame->calls.record_of(calls.last))}};
}

}  // namespace glidetrace
