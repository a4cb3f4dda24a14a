// Blending and the logical operations.
#pragma once

#include "backend/iris/state/modes.h"

namespace glidetrace::iris {

// Weights run from 0 to 255.
constexpr int weighted(int level, int weight) { return (level * weight + 127) / 255; }

// It keeps the alpha of the first.
constexpr Color toward(Color from, Color to, Color share) {
  const auto channel = [](int a, int b, int weight) { return (a * (255 - weight) + b * weight + 127) / 255; };
  return {channel(from.r, to.r, share.r), channel(from.g, to.g, share.g), channel(from.b, to.b, share.b), from.a};
}

// From 0 to 1.
inline int to_level(float share) { return (static_cast<int>(within(share, 0.0F, 1.0F) * 510) + 1) / 2; }
inline Color to_color(const Vector3& rgb) { return {to_level(rgb[0]), to_level(rgb[1]), to_level(rgb[2]), 255}; }

// The two kinds of factor have the same numbers, and each takes its colour from the other side.
constexpr Color blend_weights(SourceFactor factor, Color other, Color source, Color destination) {
  switch (factor) {
    using enum SourceFactor;
    case kBF_ONE: return grey(255);
    case kBF_DC: return other;
    case kBF_MDC: return {255 - other.r, 255 - other.g, 255 - other.b, 255 - other.a};
    case kBF_SA: return grey(source.a);
    case kBF_MSA: return grey(255 - source.a);
    case kBF_DA: return grey(destination.a);
    case kBF_MDA: return grey(255 - destination.a);
    case kBF_MIN_SA_MDA: {
      const int share = std::min(source.a, 255 - destination.a);
      return {share, share, share, 255};
    }
    default: return {};
  }
}

constexpr Color blend(const decltype(WindowSettings::blendfunction)& function, Color source, Color destination) {
  const Color own = blend_weights(function.source, destination, source, destination);
  const Color other = blend_weights(static_cast<SourceFactor>(function.destination), source, source, destination);
  const auto channel = [&](int Color::*each) {
    return std::min((source.*each * own.*each + destination.*each * other.*each + 127) / 255, 255);
  };
  return {channel(&Color::r), channel(&Color::g), channel(&Color::b), channel(&Color::a)};
}

// An operation's number is its truth table.
constexpr uint32_t combine(LogicOperation operation, uint32_t source, uint32_t destination) {
  const auto where = [&](int bit) { return (static_cast<int>(operation) >> bit & 1) != 0 ? UINT32_MAX : 0; };
  return (where(0) & source & destination) | (where(1) & source & ~destination) | (where(2) & ~source & destination) |
         (where(3) & ~source & ~destination);
}

}  // namespace glidetrace::iris
