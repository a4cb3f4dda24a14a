// One pixel's way through the pipeline, stage by stage.
#include "backend/iris/pixel/blend.h"
#include "backend/iris/pixel/fog.h"
#include "backend/iris/pixel/iterators.h"
#include "backend/iris/pixel/texture_unit.h"

namespace glidetrace::iris {
namespace {

uint32_t texture_and_fog(const Pipeline& pipeline, const Span& span, uint32_t steps, uint32_t color,
                         PixelStory* story) {
  const Perspective at = plus(span.perspective, scaled(span.perspective_step, float(steps)));
  if (const Texture* texture = pipeline.texture) {
    color = apply(pipeline.environment, texture->sampling.components, color, sample(*texture, span, at, story));
    if (story != nullptr) story->textured = color;
  }
  if (pipeline.fog) {
    const float value = at[3] / at[0];
    const float factor = pipeline.fog->is_per_pixel() ? fog_factor(*pipeline.fog, value) : within(value, 0.0F, 1.0F);
    color = to_abgr(toward(from_abgr(color), to_color(pipeline.fog->color), grey(255 - to_level(factor))));
    if (story != nullptr) story->fog_factor = factor, story->fogged = color;
  }
  return color;
}

// It scales the alpha of a colour, and takes the place of the low four bits of an index.
uint32_t with_coverage(uint32_t source, float coverage, bool is_rgb) {
  const int level = to_level(coverage);
  if (!is_rgb) return (source & ~15U) | uint32_t(weighted(15, level));
  return (source & ~kOpaque) | uint32_t(weighted(int(source >> 24), level)) << 24;
}

uint32_t source_color(const Pipeline& pipeline, const Span& span, uint32_t steps, PixelStory* story) {
  uint32_t source = color_at(span, steps, pipeline.is_rgb);
  if (story != nullptr) story->iterated = source, story->coverage = span.coverage;
  if (pipeline.texture != nullptr || pipeline.fog) source = texture_and_fog(pipeline, span, steps, source, story);
  return span.coverage ? with_coverage(source, *span.coverage, pipeline.is_rgb) : source;
}

uint32_t stencil_after(StencilAction action, uint32_t stored, const Pipeline& pipeline, uint32_t reference) {
  switch (action) {
    using enum StencilAction;
    case kST_ZERO: return 0;
    case kST_REPLACE: return reference;
    case kST_INCR: return std::min(stored + 1, pipeline.stencil_bits);
    case kST_DECR: return std::max(stored, 1U) - 1;
    case kST_INVERT: return ~stored;
    default: return stored;
  }
}

// `word` is that of the depth plane.
Rejection test_stencil_and_depth(const Pipeline& pipeline, size_t offset, uint32_t source, uint32_t depth,
                                 uint32_t& word, PixelStory* story) {
  const uint32_t stencil = word >> kStencilShift & pipeline.stencil_bits;
  const auto& test = pipeline.stencil;
  Rejection rejection = Rejection::kNone;
  if (test && !passes(test->function, test->reference & test->mask & pipeline.stencil_bits, stencil & test->mask)) {
    rejection = Rejection::kStencil;
  } else if (pipeline.depth_test) {
    const bool by_color = pipeline.compares_colors;
    const uint32_t other = (by_color ? pipeline.targets[0].pixels[offset] : word) & kDepthBits;
    if (story != nullptr) story->compared_with = int32_t(other) + (by_color ? 0 : kNearestZ);
    if (!passes(*pipeline.depth_test, by_color ? source & kDepthBits : depth, other)) rejection = Rejection::kDepth;
  }
  if (test) {
    const StencilAction action = rejection == Rejection::kStencil                         ? test->fail
                                 : rejection == Rejection::kDepth || !pipeline.depth_test ? test->pass
                                                                                          : test->zpass;
    word = masked(stencil_after(action, stencil, pipeline, test->reference) << kStencilShift, word,
                  pipeline.stencil_writemask << kStencilShift);
    if (story != nullptr) story->stencil_before = stencil, story->stencil_after = word >> kStencilShift;
  }
  if (rejection == Rejection::kNone)
    word = masked(pipeline.draws_color_as_depth ? with_other_sign(source) : depth, word, pipeline.depth_writemask);
  return rejection;
}

void write_colors(const Pipeline& pipeline, size_t offset, uint32_t source, PixelStory* story) {
  for (size_t i = 0; i < pipeline.target_count; ++i) {
    uint32_t& stored = pipeline.targets[i].pixels[offset];
    uint32_t combined = source;
    if (pipeline.blend) combined = to_abgr(blend(*pipeline.blend, from_abgr(source), from_abgr(stored)));
    if (pipeline.logic != LogicOperation::kLO_SRC) combined = combine(pipeline.logic, source, stored);
    if (story != nullptr) story->destination[i] = stored, story->combined[i] = combined & pipeline.color_bits;
    stored = masked(combined, stored, pipeline.writemask);
    if (story != nullptr) story->stored[i] = stored;
  }
}

}  // namespace

Rejection draw_pixel(const Pipeline& pipeline, const Span& span, int x, PixelStory* story, bool writes) {
  const auto steps = static_cast<uint32_t>(x - span.left);
  const size_t offset = offset_in(pipeline.stride, {x, span.y});
  const uint32_t source = source_color(pipeline, span, steps, story);
  const uint32_t depth = depth_of(stepped(span.z, span.z_step, steps));
  Rejection rejection = Rejection::kNone;
  if (pipeline.pattern && (pipeline.pattern->rows[size_t(span.y) % 64] >> x % 64 & 1) == 0) {
    rejection = Rejection::kPattern;
  } else if (!passes(pipeline.alpha_test.function, source >> 24, uint32_t(pipeline.alpha_test.reference))) {
    rejection = Rejection::kAlpha;
  } else if (pipeline.depth_plane != nullptr) {
    uint32_t word = pipeline.depths[offset];
    rejection = test_stencil_and_depth(pipeline, offset, source, depth, word, story);
    if (writes) pipeline.depths[offset] = word;
  }
  if (story != nullptr) story->source = source, story->z = int32_t(depth) + kNearestZ, story->rejection = rejection;
  if (writes && rejection == Rejection::kNone) write_colors(pipeline, offset, source, story);
  return rejection;
}

void count_pixel(Rejection rejection, PixelCounts& counts) {
  ++counts.in;
  counts.out += rejection == Rejection::kNone ? 1 : 0;
  counts.depth_fails += rejection == Rejection::kDepth ? 1 : 0;
  counts.alpha_fails += rejection == Rejection::kAlpha ? 1 : 0;
}

[[gnu::flatten]] void draw_span_by_pixels(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  for (int x = span.left; x < span.right; ++x) count_pixel(draw_pixel(pipeline, span, x, nullptr), counts);
}

}  // namespace glidetrace::iris
