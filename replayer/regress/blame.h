// Which draw of a frame is to blame for the pixels in which it differs.
#pragma once

#include <array>

#include "replayer/playback/playback.h"
#include "replayer/regress/pixel_mismatch.h"

namespace glidetrace {

// A playback that goes through one frame, draw by draw.
class FrameWalk {
 public:
  // `shown` is the buffer that the frame is made in.
  FrameWalk(const PlaybackSource& source, uint64_t frame, SurfaceName shown);

  // Null at the end of the frame.
  const Call* next_draw();
  // The present values of these pixels. Empty while the window is too small for them.
  std::vector<uint32_t> sample(const Mismatch& pixels);

  // Of what sample() last gave.
  const PixelFormat& format() const { return format_; }
  const Playback& playback() const { return playback_; }

 private:
  Playback playback_;
  SurfaceName shown_;
  PixelFormat format_;
  bool ended_ = false;
};

using DrawPair = std::array<std::optional<uint64_t>, 2>;  // call numbers

// For one trace: the first draw after which one of `pixels` differs and stays different.
DrawPair blame_in_step(FrameWalk& a, FrameWalk& b, const Mismatch& pixels, int tolerance);

// For two traces, whose draws need not pair off: those that end the last time at which all of `pixels` agree.
DrawPair blame_by_history(FrameWalk& a, FrameWalk& b, const Mismatch& pixels);

}  // namespace glidetrace
