#pragma once

#include <algorithm>
#include <cstdint>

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

// The field of `bits` bits at `shift`, widened to 8 by repeating its bits.
constexpr int widen(uint32_t word, int shift, int bits) {
  uint32_t value = (word >> shift & ((1U << bits) - 1)) << (8 - bits);
  for (int filled = bits; filled < 8; filled *= 2) value |= value >> filled;
  return static_cast<int>(value);
}

}  // namespace glidetrace
