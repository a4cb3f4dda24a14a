// A span's values at its pixels, as the reference and the kernels both take them. `Words` is one, or a vector of them.
#pragma once

#include "backend/iris/pixel/span.h"

namespace glidetrace::iris {

// Among rows of this width.
constexpr size_t offset_in(int width, Pixel pixel) { return size_t(pixel.y) * size_t(width) + size_t(pixel.x); }

constexpr uint32_t stepped(int32_t start, int32_t step, uint32_t steps) {
  return uint32_t(start) + uint32_t(step) * steps;
}

// As the depth plane holds it.
template <class Words>
constexpr Words depth_of(Words fixed_z) {
  return ((fixed_z >> Span::kZFraction) - uint32_t(kNearestZ)) & kDepthBits;
}
// Between that and the 24 bits of a z as a program has them.
constexpr uint32_t with_other_sign(uint32_t bits) { return (bits ^ 0x800000) & kDepthBits; }

template <class Words>
constexpr Words index_of(Words fixed) {
  return (fixed >> Span::kColorFraction) % ColorMaps::kEntries;
}
template <class Words>
constexpr Words abgr_of(Words red, Words green, Words blue, Words alpha) {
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

template <class Words>
constexpr Words masked(Words incoming, Words stored, Words mask) {
  return stored ^ ((stored ^ incoming) & mask);
}

}  // namespace glidetrace::iris
