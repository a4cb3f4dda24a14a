// The fog unit.
#pragma once

#include "backend/voodoo/pixel/dither.h"
#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

// The chip keeps the step to the next entry in six unsigned bits, which is why steps have to stay below 64.
constexpr int fog_step(const std::array<uint8_t, kFogTableSize>& table, size_t index) {
  return (table[std::min(index + 1, kFogTableSize - 1)] - table[index]) & 63;
}

// The top six bits of a floating W pick an entry, and the next eight interpolate.
inline int fog_from_table(const Pipeline& p, int floating_w, int x, int y) {
  const auto index = static_cast<size_t>(floating_w >> 10);
  const int sixteenths = fog_step(p.fog_table, index) * (floating_w >> 2 & 255) >> 4;
  return p.fog_table[index] + ((sixteenths + (p.fog_dither ? dither_threshold(DitherMode::k4x4, x, y) : 0)) >> 4);
}

inline Color apply_fog(const Pipeline& p, Color color, int density) {
  for (int Color::*channel : {&Color::r, &Color::g, &Color::b}) {
    const int kept = p.fog_keeps_pixel ? color.*channel : 0;
    color.*channel = clamp_byte(kept + scale((p.fog_adds_color ? p.fog_color.*channel : 0) - kept, density));
  }
  return color;
}

}  // namespace glidetrace
