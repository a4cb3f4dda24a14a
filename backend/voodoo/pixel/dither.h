// Ordered dithering, from 8 bits a channel to 565.
#pragma once

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

// A threshold in sixteenths. The 4x4 pattern is a Bayer matrix, and the 2x2 one the middle values of its quarters.
constexpr int dither_threshold(DitherMode mode, int x, int y) {
  const auto quarter = [](int column, int row) { return ((column ^ row) & 1) * 2 + (row & 1); };
  return 4 * quarter(x, y) + (mode == DitherMode::k2x2 ? 2 : quarter(x >> 1, y >> 1));
}

// A channel is first scaled to its five or six bits with four more below them, so that 255 stays the largest value.
constexpr int dither_to_5(int value, int threshold) {
  return (2 * value - (value >> 4) + (value >> 7) + threshold) >> 4;
}
constexpr int dither_to_6(int value, int threshold) {
  return (4 * value - (value >> 4) + (value >> 6) + threshold) >> 4;
}

constexpr uint16_t dither(DitherMode mode, Color color, int x, int y) {
  if (mode == DitherMode::kDisable) return truncate_to_565(color);
  const int threshold = dither_threshold(mode, x, y);
  return static_cast<uint16_t>(dither_to_5(color.r, threshold) << 11 | dither_to_6(color.g, threshold) << 5 |
                               dither_to_5(color.b, threshold));
}

}  // namespace glidetrace
