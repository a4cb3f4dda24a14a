// Spans of the states that most programs draw in, as loops that the compiler turns into vector instructions.
#include "backend/iris/pixel/iterators.h"

namespace glidetrace::iris {
namespace {

enum class Coloring : uint8_t { kFlat, kIndices, kRgb };

template <Coloring kColoring, bool kTestsDepth, bool kHasPattern>
void draw_run(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  const size_t offset = size_t(span.y) * size_t(pipeline.stride) + size_t(span.left);
  const auto count = static_cast<uint32_t>(span.right - span.left);
  uint32_t* __restrict colors = pipeline.targets[0].pixels + offset;
  uint32_t* __restrict depths = kTestsDepth ? pipeline.depths + offset : nullptr;
  const uint32_t writemask = pipeline.writemask, depth_writemask = pipeline.depth_writemask;
  const uint32_t flat = color_at(span, 0, pipeline.is_rgb);
  const uint64_t pattern = kHasPattern ? std::rotr(pipeline.pattern->rows[size_t(span.y) % 64], span.left % 64) : 0;
  const auto all_if = [](bool condition) { return condition ? UINT32_MAX : 0; };
  const ZFunction test = pipeline.depth_test.value_or(ZFunction::kZF_ALWAYS);
  const uint32_t if_less = all_if(passes(test, 0, 1)), if_equal = all_if(passes(test, 0, 0));
  const uint32_t if_greater = all_if(passes(test, 1, 0));

  const std::array<int32_t, 4> steps = span.color_step;
  const int32_t z_step = span.z_step;
  auto z = uint32_t(span.z), red = uint32_t(span.color[0]), green = uint32_t(span.color[1]);
  auto blue = uint32_t(span.color[2]), alpha = uint32_t(span.color[3]);
  uint32_t tested = 0, written = 0;
  for (size_t i = 0; i < count; ++i) {
    uint32_t is_drawn = all_if(!kHasPattern || (pattern >> i % 64 & 1) != 0);
    tested -= is_drawn;
    if constexpr (kTestsDepth) {
      const auto depth = int32_t(depth_of(z)), other = int32_t(depths[i] & kDepthBits);
      is_drawn &= (all_if(depth < other) & if_less) | (all_if(depth == other) & if_equal) |
                  (all_if(depth > other) & if_greater);
      depths[i] = masked(uint32_t(depth), depths[i], depth_writemask & is_drawn);
    }
    const uint32_t color = kColoring == Coloring::kFlat  ? flat
                           : kColoring == Coloring::kRgb ? abgr_of(red, green, blue, alpha)
                                                         : index_of(red);
    colors[i] = masked(color, colors[i], writemask & is_drawn);
    written -= is_drawn;
    z += uint32_t(z_step), red += uint32_t(steps[0]), green += uint32_t(steps[1]);
    blue += uint32_t(steps[2]), alpha += uint32_t(steps[3]);
  }
  counts += {.in = count, .depth_fails = tested - written, .out = written};
}

template <bool kTestsDepth, bool kHasPattern>
void draw_plain_span(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  if (span.coverage) return draw_span_by_pixels(pipeline, span, counts);
  if (!span.is_shaded) return draw_run<Coloring::kFlat, kTestsDepth, kHasPattern>(pipeline, span, counts);
  if (pipeline.is_rgb) return draw_run<Coloring::kRgb, kTestsDepth, kHasPattern>(pipeline, span, counts);
  draw_run<Coloring::kIndices, kTestsDepth, kHasPattern>(pipeline, span, counts);
}

// With all planes enabled, nothing has to be read.
void fill_span(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  if (span.is_shaded || span.coverage) return draw_plain_span<false, false>(pipeline, span, counts);
  const auto count = static_cast<uint32_t>(span.right - span.left);
  std::fill_n(pipeline.targets[0].pixels + size_t(span.y) * size_t(pipeline.stride) + size_t(span.left), count,
              color_at(span, 0, pipeline.is_rgb) & pipeline.writemask);
  counts += {.in = count, .out = count};
}

}  // namespace

void fill_bits(std::span<uint32_t> words, uint32_t value, uint32_t bits) {
  for (uint32_t& word : words) word = masked(value, word, bits);
}

SpanKernel choose_kernel(const Pipeline& pipeline) {
  if (pipeline.target_count != 1 || pipeline.texture != nullptr || pipeline.fog || pipeline.stencil ||
      pipeline.reads_destination() || pipeline.draws_color_as_depth ||
      pipeline.alpha_test.function != AlphaFunction::kAF_ALWAYS ||
      (pipeline.depth_writemask != 0 && !pipeline.depth_test))
    return draw_span_by_pixels;
  if (pipeline.pattern) return pipeline.depth_test ? draw_plain_span<true, true> : draw_plain_span<false, true>;
  if (pipeline.depth_test) return draw_plain_span<true, false>;
  return pipeline.writemask == pipeline.color_bits ? fill_span : draw_plain_span<false, false>;
}

}  // namespace glidetrace::iris
