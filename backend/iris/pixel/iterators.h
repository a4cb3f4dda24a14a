// A span's values at one of its pixels, as the reference and the kernels both take them.
#pragma once

#include "backend/iris/pixel/span.h"

namespace glidetrace::iris {

constexpr uint32_t stepped(int32_t start, int32_t step, uint32_t steps) {
  return uint32_t(start) + uint32_t(step) * steps;
}

// As the depth plane holds it.
constexpr uint32_t depth_of(uint32_t fixed_z) {
  return ((fixed_z >> Span::kZFraction) - uint32_t(kNearestZ)) & kDepthBits;
}
// Between that and the 24 bits of a z as a program has them.
constexpr uint32_t with_other_sign(uint32_t bits) { return (bits ^ 0x800000) & kDepthBits; }

constexpr uint32_t index_of(uint32_t fixed) { return (fixed >> Span::kColorFraction) % ColorMaps::kEntries; }
constexpr uint32_t abgr_of(uint32_t red, uint32_t green, uint32_t blue, uint32_t alpha) {
  static_assert(Span::kColorFraction == 16);
  return (red >> 16 & 0xFF) | (green >> 8 & 0xFF00) | (blue & 0xFF0000) | (alpha << 8 & 0xFF000000);
}

inline uint32_t color_at(const Span& span, uint32_t steps, bool is_rgb) {
  const auto channel = [&](size_t i) { return stepped(span.color[i], span.color_step[i], steps); };
  return is_rgb ? abgr_of(channel(0), channel(1), channel(2), channel(3)) : index_of(channel(0));
}

// Each kind of comparison has a bit for less, one for equal and one for greater.
template <class Comparison>
constexpr bool passes(Comparison comparison, uint32_t incoming, uint32_t other) {
  return (static_cast<uint32_t>(comparison) & (incoming < other ? 1 : incoming == other ? 2 : 4)) != 0;
}

constexpr uint32_t masked(uint32_t incoming, uint32_t stored, uint32_t mask) {
  return stored ^ ((stored ^ incoming) & mask);
}

}  // namespace glidetrace::iris
