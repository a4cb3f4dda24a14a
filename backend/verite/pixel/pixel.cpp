#include "backend/verite/pixel/pixel.h"

#include <cmath>

namespace glidetrace::redline {
namespace {

// Divided by 255, to the nearest.
int to_level(int product) { return (product + 128 + ((product + 128) >> 8)) >> 8; }

template <class Each, class... Colors>
Color by_channel(Each each, Colors... colors) {
  return {each(colors.r...), each(colors.g...), each(colors.b...), each(colors.a...)};
}

Color times(Color a, Color b) {
  return by_channel([](int one, int other) { return to_level(one * other); }, a, b);
}

Color sum(Color a, Color b) {
  return by_channel([](int one, int other) { return std::min(one + other, 255); }, a, b);
}

// It has the alpha of the first.
Color mix(Color from, Color to, int share) {
  const Color mixed =
      by_channel([&](int one, int other) { return to_level(one * (255 - share) + other * share); }, from, to);
  return {mixed.r, mixed.g, mixed.b, from.a};
}

bool passes(DepthMode mode, uint32_t depth, uint32_t stored) {
  return mode == DepthMode::kAlways || (uint32_t(mode) >> (depth < stored ? 0 : depth == stored ? 1 : 2) & 1) != 0;
}

Color combine(SourceFunction function, Color vertex, Color texel) {
  switch (function) {
    case SourceFunction::kReplace: return texel;
    case SourceFunction::kDecal: return mix(vertex, texel, texel.a);
    case SourceFunction::kModulate: return times(vertex, texel);
    default: return vertex;
  }
}

Color weight(Factor factor, Color other, Color source, Color destination) {
  const std::array<Color, 5> even{other, grey(source.a), grey(destination.a), grey(0),
                                  grey(std::min(source.a, 255 - destination.a))};
  const int inversion = (size_t(factor) & 1) != 0 ? 255 : 0;
  return by_channel([&](int level) { return level ^ inversion; }, even[size_t(factor) / 2]);
}

Color blend(const Blend& how, Color source, Color destination) {
  return sum(times(source, weight(how.source, destination, source, destination)),
             times(destination, weight(how.destination, source, source, destination)));
}

uint32_t apply_alu(AluMode mode, uint32_t source, uint32_t destination) {
  const auto where = [&](int bit, uint32_t bits) { return (uint32_t(mode) >> bit & 1) != 0 ? bits : 0; };
  return where(0, ~source & ~destination) | where(1, ~source & destination) | where(2, source & ~destination) |
         where(3, source & destination);
}

uint32_t pixel_in(const Pipeline& pipeline, const Plane& plane, Pixel at) {
  return load_pixel(&pipeline.memory[plane.address_of(at)], plane.pixel_bytes());
}

void write_back(const Pipeline& p, const Span& span, Pixel at, PixelStory& story) {
  story.stored = pixel_in(p, p.target, at);
  const Color old = unpack(p.channels, story.stored);
  story.destination = p.blend ? p.blend->constant.value_or(old) : old;
  story.blended = p.blend ? blend(*p.blend, story.fogged, story.destination) : story.fogged;
  if (story.lender) story.blended = unpack(p.channels, pixel_in(p, p.target, *story.lender));
  story.covered = span.coverage < 255 ? mix(old, story.blended, span.coverage) : story.blended;
  std::optional<int> threshold;
  if (p.dither_offset) threshold = kDitherMatrix[(at.y + p.dither_offset->y) % 4][(at.x + p.dither_offset->x) % 4];
  story.packed = pack(p.channels, story.covered, threshold);
  const uint32_t mask = p.plane_mask & BitField{0, uint8_t(8 * p.target.pixel_bytes())}.most();
  story.written = (apply_alu(p.alu, story.packed, story.stored) & mask) | (story.stored & ~mask);
}

PixelStory shade(const Pipeline& p, const Figure& figure, const Span& span, const Values& start, int x) {
  PixelStory story;
  const auto rejected = [&](Rejection why) { return story.rejection = why, story; };
  const auto value = [&](Value which) { return start[which] + float(figure.per_column[which]) * float(x - span.left); };
  const auto level = [&](Value which) { return int(std::floor(std::clamp(value(which), 0.0F, 255.0F) + 0.5F)); };
  const Pixel at{x, span.y};

  if (const std::optional<Pattern>& pattern = p.pattern) {
    story.is_background = (pattern->bits >> (span.phase + x - span.left + pattern->offset) % pattern->length & 1) == 0;
    if (story.is_background && !pattern->background) return rejected(Rejection::kPattern);
  }
  if (p.uses_depths()) {
    story.depth =
        uint32_t(std::clamp<float>(value(kZ), 0, p.depths.pixel_bytes() == 2 ? UINT16_MAX : kDeepestOf32Bits));
    story.stored_depth = pixel_in(p, p.depths, at);
    if (!passes(p.depth_mode, story.depth, story.stored_depth)) return rejected(Rejection::kDepth);
  }
  story.vertex = story.is_background ? p.pattern->background.value_or(Color())
                                     : Color{level(kRed), level(kGreen), level(kBlue), level(kAlpha)};
  if (p.is_textured()) {
    const float w = 1 / std::max(value(kQ), kLeastQ);
    story.sample = sample(p.source, value(kS) * w, value(kT) * w);
    if (p.source.key && p.source.key->takes(story.sample.texel)) return rejected(Rejection::kChromaKey);
  }
  story.source = combine(p.function, story.vertex, story.sample.color);
  if (p.alpha_threshold && story.source.a <= *p.alpha_threshold) return rejected(Rejection::kAlpha);
  if (p.adds_specular) story.specular = {level(kShineRed), level(kShineGreen), level(kShineBlue), 0};
  story.lit = sum(story.source, story.specular);
  if (p.fog) story.fog = level(kFog);
  story.fogged = p.fog ? mix(story.lit, *p.fog, 255 - story.fog) : story.lit;
  if (span.lent_from != 0) story.lender = figure.lender_of(span);
  write_back(p, span, at, story);
  return story;
}

}  // namespace

PixelStory shade_pixel(const Pipeline& pipeline, const Figure& figure, const Span& span, int x) {
  return shade(pipeline, figure, span, figure.values_at({span.left, span.y}), x);
}

void draw_pixel_by_pixel(const Pipeline& pipeline, const Figure& figure, std::span<const Span> spans,
                         PixelCounts& counts) {
  const auto put = [&](const Plane& plane, Pixel at, uint32_t pixel) {
    store_pixel(&pipeline.memory[plane.address_of(at)], plane.pixel_bytes(), pixel);
  };
  for (const Span& span : spans) {
    const Values start = figure.values_at({span.left, span.y});
    counts.in += uint64_t(span.right - span.left);
    for (int x = span.left; x < span.right; ++x) {
      const PixelStory story = shade(pipeline, figure, span, start, x);
      counts.depth_fails += story.rejection == Rejection::kDepth ? 1 : 0;
      counts.chroma_fails += story.rejection == Rejection::kChromaKey ? 1 : 0;
      counts.alpha_fails += story.rejection == Rejection::kAlpha ? 1 : 0;
      if (story.rejection != Rejection::kNone) continue;
      ++counts.out;
      if (pipeline.writes_depth) put(pipeline.depths, {x, span.y}, story.depth);
      put(pipeline.target, {x, span.y}, story.written);
    }
  }
}

}  // namespace glidetrace::redline
