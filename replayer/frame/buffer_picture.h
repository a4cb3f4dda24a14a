// One buffer of a view, as a picture to look at.
#pragma once

#include "replayer/frame/frame_view.h"

#include <algorithm>

namespace glidetrace {

enum class ShownBuffer : uint8_t { kDrawn, kFinished, kFront, kBack, kDepth, kAlpha, kStencil };

struct ValueRange {
  int black = 0;
  int white = 0;

  bool operator==(const ValueRange&) const = default;
};

constexpr ValueRange kWholeColorRange{0, 255};

// From 0 to 255.
inline uint8_t stretched(int64_t value, ValueRange range) {
  return static_cast<uint8_t>(
      std::clamp<int64_t>((value - range.black) * 255 / std::max(range.white - range.black, 1), 0, 255));
}

struct Look {
  ShownBuffer buffer = ShownBuffer::kDrawn;
  std::array<bool, 3> channels{true, true, true};  // one alone is shown as grey
  bool gamma = false;
  std::optional<ValueRange> depth_range;  // or else the automatic one
  ValueRange color_range = kWholeColorRange;

  bool operator==(const Look&) const = default;
};

inline ValueRange whole_depth_range(const Surface& depths) {
  return {0, static_cast<int>(depths.format().value.most())};
}

// From the least to the greatest value, leaving out the two ends of the format, which titles clear to.
ValueRange automatic_depth_range(const Surface& depths);

// Of these channel values, all but the brightest hundredth, so that a lamp or a line of text leaves a dark frame
// bright.
ValueRange automatic_color_range(Bytes values);

// The colour buffer that goes with a choice. A view that lacks the finished frame gives the one drawn to.
Surface color_buffer(const FrameView& view, ShownBuffer buffer);

// For a choice from kDepth on. It is empty if there is no such buffer.
Surface grey_buffer(const FrameView& view, ShownBuffer buffer);

inline Surface shown_buffer(const FrameView& view, ShownBuffer buffer) {
  return buffer >= ShownBuffer::kDepth ? grey_buffer(view, buffer) : color_buffer(view, buffer);
}

// The surface is of the kind that the look names.
Picture looked_at(const Surface& surface, const Look& look, const GammaTable& gamma);

enum class WithOverlay : bool { kNo, kYes };

// Empty if no window has been opened.
Picture buffer_picture(const FrameView& view, const Look& look, WithOverlay with_overlay = WithOverlay::kYes);

}  // namespace glidetrace
