#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "format/glide/constants.h"

namespace glidetrace {

// Eight bits a channel, held in ints so that a stage can go out of range before it clamps.
struct Color {
  int r = 0;
  int g = 0;
  int b = 0;
  int a = 0;

  static constexpr Color from_argb(uint32_t argb) {
    return {int(argb >> 16 & 255), int(argb >> 8 & 255), int(argb & 255), int(argb >> 24)};
  }
  constexpr uint32_t argb() const { return uint32_t(a) << 24 | uint32_t(r) << 16 | uint32_t(g) << 8 | uint32_t(b); }

  bool operator==(const Color&) const = default;
};

constexpr Color grey(int value) { return {value, value, value, value}; }

constexpr int clamp_byte(int value) { return std::clamp(value, 0, 255); }

// The chip's multiplication by an 8-bit factor, under which 255 is one.
constexpr int scale(int value, int factor) { return value * (factor + 1) >> 8; }

// The field of `bits` bits at `shift`, widened to 8 by repeating its bits.
constexpr int widen(uint32_t word, int shift, int bits) {
  uint32_t value = (word >> shift & ((1U << bits) - 1)) << (8 - bits);
  for (int filled = bits; filled < 8; filled *= 2) value |= value >> filled;
  return static_cast<int>(value);
}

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
