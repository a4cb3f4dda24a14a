// One buffer of a view, as a picture to look at.
#pragma once

#include "replayer/frame/frame_view.h"

namespace glidetrace {

enum class ShownBuffer : uint8_t { kDrawn, kFinished, kFront, kBack, kDepth, kAlpha };

struct DepthRange {
  int black = 0;
  int white = 0xFFFF;

  bool operator==(const DepthRange&) const = default;
};

struct Look {
  ShownBuffer buffer = ShownBuffer::kDrawn;
  std::array<bool, 3> channels{true, true, true};  // one alone is shown as grey
  bool gamma = false;
  std::optional<DepthRange> depth_range;  // or else the automatic one

  bool operator==(const Look&) const = default;
};

// From the least to the greatest value, leaving out 0 and 65535, which titles clear to.
DepthRange automatic_depth_range(const PixelBuffer& aux);

// The colour buffer that goes with a choice. A view that lacks the finished frame gives the one drawn to.
const PixelBuffer& color_buffer(const FrameView& view, ShownBuffer buffer);

enum class WithOverlay : bool { kNo, kYes };

// Empty if no window has been opened.
Picture buffer_picture(const FrameView& view, const Look& look, WithOverlay with_overlay = WithOverlay::kYes);

}  // namespace glidetrace
