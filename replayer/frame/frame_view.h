// The state as of some calls of a frame, and what those calls drew.
#pragma once

#include "replayer/frame/frame_play.h"
#include "replayer/frame/overlay.h"

namespace glidetrace {

struct ViewRequest {
  std::shared_ptr<const RecordedFrame> frame;
  RecordRange records;
  // It shows the draws among `records` or, if there are none, all up to there.
  Overlay overlay = Overlay::kNone;
  Edits edits;
  bool finishes = false;  // whether FrameView::finished is wanted

  // Whether the records go from a call into the display list that it plays.
  bool selects_list() const { return frame->calls.depth(records.last) > frame->calls.depth(records.first); }
  bool selects_draw() const;
  bool operator==(const ViewRequest&) const = default;
};

struct Outline {
  size_t record;
  std::array<ScreenPosition, 3> corners;
};

struct FrameView {
  static constexpr size_t kMaxOutlines = 4000;

  ViewRequest request;
  Snapshot after;
  SurfaceName drawn;  // see frame_buffer_after()
  // The state of the draw before the one that is selected or comes next, or else that at the start of the frame.
  std::vector<StateSlot> earlier_state;
  OverlayMap overlay;
  std::vector<Outline> outlines;  // the first triangles of the records that were not culled
  Counters counters;              // of the records
  OwnedSurface finished;          // the picture at the end of the frame
};

class FrameViewer {
 public:
  FrameViewer(const Header& header, const RasterOptions& options) : gpu_(make_gpu(header, options)) {}

  FrameView view(const ViewRequest& request, const Interrupt& interrupt);

 private:
  std::unique_ptr<Gpu> gpu_;
};

}  // namespace glidetrace
