// From the iterators' fixed point to what the pipeline works with.
#pragma once

#include <bit>
#include <cstdint>

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

// The integer part of an iterator with 12 fraction bits. Of its `width` bits, the low `bits` are the value: it wraps,
// except that one step beyond either end still counts as that end.
constexpr int iterated_value(uint32_t fixed, int width, int bits) {
  const uint32_t all = (1U << width) - 1;
  const uint32_t largest = (1U << bits) - 1;
  const uint32_t value = fixed >> 12 & all;
  return static_cast<int>(value == all ? 0 : value == largest + 1 ? largest : value & largest);
}

constexpr int iterated_channel(uint32_t fixed_12_12) { return iterated_value(fixed_12_12, 12, 8); }
constexpr int iterated_z(uint32_t fixed_20_12) { return iterated_value(fixed_20_12, 20, 16); }

// W as a float with 4 bits of exponent and the rest of `bits` for its mantissa, from 1/w with 32 fraction bits.
constexpr int floating_w(int64_t reciprocal, int bits = 16) {
  const int farthest = (1 << bits) - 1;
  if (reciprocal >> 32 != 0) return 0;
  if (reciprocal < 0x10000) return farthest;
  const auto fraction = static_cast<uint32_t>(reciprocal);
  const int exponent = std::countl_zero(fraction);
  const auto mantissa = static_cast<int>(~(fraction << exponent) >> (35 - bits) & farthest >> 4);
  return std::min((exponent << (bits - 4) | mantissa) + 1, farthest);
}

// A Z of 24 bits is clamped.
constexpr int wide_z(double value) { return static_cast<int>(std::clamp<double>(value, 0, kWideDepthMask)); }

}  // namespace glidetrace
