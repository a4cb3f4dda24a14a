// Ordered dithering, from 8 bits a channel to 565 or 1555.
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

constexpr uint32_t dither(DitherMode mode, ColorBits bits, Color color, int x, int y) {
  if (mode == DitherMode::kDisable || bits == ColorBits::k8888) return truncate_to(bits, color);
  const int threshold = dither_threshold(mode, x, y);
  const int red = dither_to_5(color.r, threshold);
  const int blue = dither_to_5(color.b, threshold);
  return static_cast<uint32_t>(bits == ColorBits::k565
                                   ? red << 11 | dither_to_6(color.g, threshold) << 5 | blue
                                   : color.a >> 7 << 15 | red << 10 | dither_to_5(color.g, threshold) << 5 | blue);
}

// Dither subtraction. A stored channel that a high threshold has raised stands for less, so the bits that it lacks are
// made up from the pattern, and not by repeating it.
constexpr Color subtract_dither(ColorBits bits, Color stored, int threshold) {
  const auto undo = [&](int value, int lost_bits) {
    return (value >> lost_bits << lost_bits) + ((15 - threshold) >> (4 - lost_bits));
  };
  return {undo(stored.r, 3), undo(stored.g, bits == ColorBits::k565 ? 2 : 3), undo(stored.b, 3), stored.a};
}

}  // namespace glidetrace
