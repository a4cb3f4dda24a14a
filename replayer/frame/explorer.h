// A whole trace for someone who looks around in it: one pass that goes on in slices, and any frame on request.
#pragma once

#include "replayer/analysis/stats.h"
#include "replayer/frame/recorded_frame.h"

namespace glidetrace {

struct FrameSummary {
  Workload work;
  bool shown = true;                // not so for the calls after the last frame
  std::vector<uint16_t> thumbnail;  // Explorer::kThumbnailSize of kPixels565, which saves memory, or empty

  Picture thumbnail_picture() const;
};

// What the pass has found so far.
struct PassReport {
  std::vector<FrameSummary> new_frames;  // since the last report
  std::vector<Finding> findings;
  std::vector<std::string> warnings;  // of the software Voodoo
  double progress = 0;
  uint64_t calls = 0;
  std::optional<Ending> ending;
  std::string ending_text;  // unless the trace is complete
};

class Explorer {
 public:
  static constexpr Size kThumbnailSize{80, 60};
  static constexpr uint64_t kMaxFrames = 1000000;  // The pass ends there.

  // `progress` is told of seeking, and may throw as `interrupt` may. Throws Error if the trace cannot be opened.
  Explorer(const Path& trace, const RasterOptions& options, size_t checkpoint_budget, Interrupt interrupt,
           Progress progress = ignore_progress);

  const TraceReader& reader() const { return pass_.reader(); }

  // Takes the pass a few calls further. Returns false if it had ended.
  bool go_on();
  PassReport take_report();

  // For one beyond the end, these give the last. They throw Error if the trace has no call.
  std::shared_ptr<const RecordedFrame> frame(uint64_t number);
  std::shared_ptr<const RecordedFrame> frame_with_call(uint64_t call);

  // The first call from `first` on whose line in a dump has this text.
  std::optional<uint64_t> find(std::string_view text, uint64_t first);

 private:
  void end_frame(bool shown);

  Interrupt interrupt_;
  Timeline pass_;
  Timeline cursor_;
  WorkloadMeter meter_;
  std::unique_ptr<RuleChecker> linter_;
  std::vector<FrameSummary> new_frames_;
  uint64_t frames_ = 0;
  bool ended_ = false;
};

// The records whose lines have this text, in either case.
std::vector<size_t> search(const RecordedFrame& frame, std::string_view text, const Interrupt& interrupt);

}  // namespace glidetrace
