// Colours as the chip's registers and buffers hold them.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "backend/color.h"
#include "format/glide/constants.h"

namespace glidetrace {

// The chip's multiplication by an 8-bit factor, under which 255 is one.
constexpr int scale(int value, int factor) { return value * (factor + 1) >> 8; }

constexpr Color from_565(uint32_t pixel) { return {widen(pixel, 11, 5), widen(pixel, 5, 6), widen(pixel, 0, 5), 255}; }

constexpr uint16_t truncate_to_565(Color color) {
  return static_cast<uint16_t>(color.r >> 3 << 11 | color.g >> 2 << 5 | color.b >> 3);
}

constexpr Color unpack_color(uint32_t packed, ColorFormat format) {
  const bool alpha_last = format == ColorFormat::kRgba || format == ColorFormat::kBgra;
  Color color = Color::from_argb(alpha_last ? std::rotr(packed, 8) : packed);
  if (format == ColorFormat::kAbgr || format == ColorFormat::kBgra) std::swap(color.r, color.b);
  return color;
}

}  // namespace glidetrace
