// The stages that can reject a pixel: stipple, depth, chroma key and alpha.
#pragma once

#include <algorithm>

#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

constexpr bool passes(Compare function, int incoming, int reference) {
  const int outcome = incoming < reference ? 0 : incoming == reference ? 1 : 2;
  return (static_cast<int>(function) >> outcome & 1) != 0;
}

// Four rows of eight pixels, a byte a row, with the leftmost pixel in the top bit.
constexpr bool passes_stipple(uint32_t pattern, int x, int y) {
  return (pattern >> ((y & 3) * 8 + 7 - (x & 7)) & 1) != 0;
}

constexpr int biased_depth(const Pipeline& p, int depth) {
  return p.compare_to_bias ? depth : std::clamp(depth + p.depth_bias, 0, 0xFFFF);
}

constexpr bool passes_depth_test(const Pipeline& p, int depth, int stored) {
  return passes(p.depth_test, p.compare_to_bias ? static_cast<uint16_t>(p.depth_bias) : depth, stored);
}

constexpr bool in_range(Color color, const ColorRange& range) {
  return color.r >= range.low.r && color.r <= range.high.r && color.g >= range.low.g && color.g <= range.high.g &&
         color.b >= range.low.b && color.b <= range.high.b;
}

}  // namespace glidetrace
