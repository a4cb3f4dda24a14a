// Which draw of a frame is to blame for the pixels in which it differs.
#pragma once

#include <array>

#include "replayer/regress/frame_walk.h"

namespace glidetrace {

using DrawPair = std::array<std::optional<uint64_t>, 2>;  // call numbers

struct DrawInStep {
  uint64_t call = 0;
  uint64_t draws_before = 0;  // in its frame

  auto operator<=>(const DrawInStep&) const = default;
};

// For one trace: the first draw after which one of the pixels differs and stays different.
std::optional<DrawInStep> blame_in_step(FrameWalk& a, FrameWalk& b, int tolerance);

// For two traces, whose draws need not pair off: those that end the last time at which all of the pixels agree.
DrawPair blame_by_history(FrameWalk& a, FrameWalk& b);

}  // namespace glidetrace
