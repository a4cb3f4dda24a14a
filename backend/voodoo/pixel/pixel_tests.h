// The stages that can reject a pixel: stipple, depth, chroma key, alpha and stencil.
#pragma once

#include <algorithm>

#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

constexpr bool passes(Compare function, int incoming, int reference) {
  const int outcome = incoming < reference ? 0 : incoming == reference ? 1 : 2;
  return (static_cast<int>(function) >> outcome & 1) != 0;
}

// A still pattern is four rows of eight pixels, a byte a row, with the leftmost pixel in the top bit. One that rotates
// turns left before each pixel, which then goes by its top bit.
inline bool passes_stipple(const Pipeline& p, int x, int row) {
  const int bit = p.stipple_turns ? 31 - (((*p.stipple_turns)[row] + x) & 31) : (p.window_y(row) & 3) * 8 + 7 - (x & 7);
  return (p.stipple_pattern >> bit & 1) != 0;
}

inline int biased_depth(const Pipeline& p, int depth) {
  return p.compare_to_bias ? depth : std::clamp(depth + p.depth_bias, 0, p.farthest());
}

// What is compared with the stored depth.
inline int compared_depth(const Pipeline& p, int depth) {
  return p.compare_to_bias ? p.depth_bias & p.farthest() : depth;
}

inline bool passes_depth_test(const Pipeline& p, int depth, uint32_t aux) {
  return passes(p.depth_test, compared_depth(p, depth), static_cast<int>(aux) & p.farthest());
}

constexpr bool passes_stencil_test(const Stencil& stencil, int stored) {
  return passes(stencil.test, stencil.reference & stencil.mask, stored & stencil.mask);
}

constexpr bool in_range(Color color, const ColorRange& range) {
  return color.r >= range.low.r && color.r <= range.high.r && color.g >= range.low.g && color.g <= range.high.g &&
         color.b >= range.low.b && color.b <= range.high.b;
}

}  // namespace glidetrace
