// Alpha blending.
#pragma once

#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

// `other` is the same channel on the other side, and `special` what kSaturateOrPrefog means on this one.
constexpr int blend_term(BlendFactor factor, int value, int other, int source_alpha, int destination_alpha,
                         int special) {
  switch (factor) {
    case BlendFactor::kSourceAlpha: return scale(value, source_alpha);
    case BlendFactor::kOtherColor: return scale(value, other);
    case BlendFactor::kDestinationAlpha: return scale(value, destination_alpha);
    case BlendFactor::kOne: return value;
    case BlendFactor::kOneMinusSourceAlpha: return scale(value, 255 - source_alpha);
    case BlendFactor::kOneMinusOtherColor: return scale(value, 255 - other);
    case BlendFactor::kOneMinusDestinationAlpha: return scale(value, 255 - destination_alpha);
    case BlendFactor::kSaturateOrPrefog: return scale(value, special);
    default: return 0;
  }
}

constexpr Color blend(const Pipeline& p, Color source, Color destination, Color before_fog) {
  const int saturated = std::min(source.a, 256 - destination.a);
  Color result;
  for (int Color::*c : {&Color::r, &Color::g, &Color::b}) {
    result.*c =
        clamp_byte(blend_term(p.source_factor, source.*c, destination.*c, source.a, destination.a, saturated) +
                   blend_term(p.destination_factor, destination.*c, source.*c, source.a, destination.a, before_fog.*c));
  }
  result.a = clamp_byte((p.keeps_source_alpha ? source.a : 0) + (p.keeps_destination_alpha ? destination.a : 0));
  return result;
}

}  // namespace glidetrace
