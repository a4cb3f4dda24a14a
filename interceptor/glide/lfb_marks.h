// Writes through an LFB pointer are found by comparison, so the memory has to hold what it would be no use to write.
// Where there is no such pixel, it holds a mark: one of 256 purples that pictures rarely have, chosen by its place.
#pragma once

#include <cstdint>

namespace glidetrace {

// The top and the bottom bit are set, one of which a pixel of 555 does not use. A 32-bit pixel takes both halves.
constexpr uint32_t lfb_mark(int x, int y) {
  const uint32_t mixed = (static_cast<uint32_t>(x) * 0x9E3779B1 ^ static_cast<uint32_t>(y)) * 0x85EBCA6B;
  const auto purple = [](uint32_t bits) {
    return (25 + (bits & 3)) << 11 | (3 + (bits >> 2 & 15)) << 5 | (19 + 2 * (bits >> 6 & 3));
  };
  return purple(mixed >> 16) << 16 | purple(mixed >> 24);
}

// Whether two pixels are close enough to be neighbours in a smooth picture.
constexpr bool are_alike_565(uint16_t a, uint16_t b) {
  const auto is_near = [&](int shift, int mask) {
    const int difference = (a >> shift & mask) - (b >> shift & mask);
    return difference >= -2 && difference <= 2;
  };
  return is_near(11, 31) && is_near(5, 63) && is_near(0, 31);
}

}  // namespace glidetrace
