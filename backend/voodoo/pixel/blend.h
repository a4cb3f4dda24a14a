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
    case BlendFactor::kSameColor: return scale(value, value);
    case BlendFactor::kOneMinusSameColor: return scale(value, 255 - value);
    case BlendFactor::kSaturateOrPrefog: return scale(value, special);
    default: return 0;
  }
}

inline Color blend(const Pipeline& p, Color source, Color destination, Color before_fog) {
  const int saturated = std::min(source.a, 256 - destination.a);
  const auto channel = [&](const Blend& how, int Color::*c) {
    const int first = blend_term(how.source, source.*c, destination.*c, source.a, destination.a, saturated);
    const int second = blend_term(how.destination, destination.*c, source.*c, source.a, destination.a, before_fog.*c);
    return clamp_byte(how.operation == BlendOperation::kAdd        ? first + second
                      : how.operation == BlendOperation::kSubtract ? first - second
                                                                   : second - first);
  };
  return {channel(p.blend, &Color::r), channel(p.blend, &Color::g), channel(p.blend, &Color::b),
          channel(p.alpha_blend, &Color::a)};
}

}  // namespace glidetrace
