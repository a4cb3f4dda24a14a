// Spans of the states that most programs draw in, four pixels at a time.
#include "backend/iris/pixel/iterators.h"

namespace glidetrace::iris {
namespace {

enum class Coloring : uint8_t { kFlat, kIndices, kRgb };

constexpr uint32_t kLanes = 4;
using Words = uint32_t __attribute__((vector_size(4 * kLanes)));
using SignedWords = int32_t __attribute__((vector_size(4 * kLanes)));

// A value at four pixels in a row.
struct Stepper {
  Stepper(int32_t start, int32_t step)
      : now(uint32_t(start) + uint32_t(step) * Words{0, 1, 2, 3}), stride(kLanes * uint32_t(step)) {}

  Words next() { return std::exchange(now, now + stride); }

  Words now;
  uint32_t stride;
};

uint32_t sum_of(Words lanes) { return lanes[0] + lanes[1] + lanes[2] + lanes[3]; }

// The last four may reach beyond the span, where it writes back what it found.
template <Coloring kColoring, bool kTestsDepth, bool kHasPattern>
void draw_run(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  const size_t offset = offset_in(pipeline.stride, {span.left, span.y});
  const int count = span.right - span.left;
  auto* const colors = reinterpret_cast<std::byte*>(pipeline.targets[0].pixels + offset);
  auto* const depths = kTestsDepth ? reinterpret_cast<std::byte*>(pipeline.depths + offset) : nullptr;
  const uint32_t writemask = pipeline.writemask, depth_writemask = pipeline.depth_writemask;
  const uint32_t flat = kColoring == Coloring::kFlat ? color_at(span, 0, pipeline.is_rgb) : 0;
  uint64_t pattern = kHasPattern ? std::rotr(pipeline.pattern->rows[size_t(span.y) % 64], span.left % 64) : 0;
  const auto passes_if = [&](uint32_t incoming, uint32_t other) {
    return kTestsDepth && passes(*pipeline.depth_test, incoming, other) ? -1 : 0;
  };
  const int32_t if_less = passes_if(0, 1), if_equal = passes_if(0, 0), if_greater = passes_if(1, 0);

  Stepper z(span.z, span.z_step), red(span.color[0], span.color_step[0]), green(span.color[1], span.color_step[1]);
  Stepper blue(span.color[2], span.color_step[2]), alpha(span.color[3], span.color_step[3]);
  Words tested{}, written{};
  for (int i = 0; i < count; i += kLanes) {
    SignedWords is_drawn = SignedWords{0, 1, 2, 3} + i < count;
    if constexpr (kHasPattern) {
      is_drawn &= (Words{1, 2, 4, 8} & uint32_t(pattern)) != 0;
      pattern = std::rotr(pattern, kLanes);
    }
    tested -= Words(is_drawn);
    const size_t at = size_t(i) * sizeof(uint32_t);
    if constexpr (kTestsDepth) {
      const Words depth = depth_of(z.next()), stored = load<Words>(depths + at);
      const SignedWords difference = SignedWords(depth - (stored & kDepthBits));
      is_drawn &= ((difference < 0) & if_less) | ((difference == 0) & if_equal) | ((difference > 0) & if_greater);
      store(depths + at, masked(depth, stored, Words(is_drawn) & depth_writemask));
    }
    Words color = Words{} + flat;
    if constexpr (kColoring == Coloring::kRgb) color = abgr_of(red.next(), green.next(), blue.next(), alpha.next());
    if constexpr (kColoring == Coloring::kIndices) color = index_of(red.next());
    store(colors + at, masked(color, load<Words>(colors + at), Words(is_drawn) & writemask));
    written -= Words(is_drawn);
  }
  counts.in += uint32_t(count);
  counts.out += sum_of(written);
  if constexpr (kTestsDepth) counts.depth_fails += sum_of(tested - written);
}

template <bool kTestsDepth, bool kHasPattern>
void draw_plain_span(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  const bool may_leave_plane = span.y + 1 == pipeline.clip.bottom && span.right + int{kLanes} > pipeline.stride;
  if (span.coverage || may_leave_plane || pipeline.stride < int{kLanes})
    return draw_span_by_pixels(pipeline, span, counts);
  if (!span.is_shaded) return draw_run<Coloring::kFlat, kTestsDepth, kHasPattern>(pipeline, span, counts);
  if (pipeline.is_rgb) return draw_run<Coloring::kRgb, kTestsDepth, kHasPattern>(pipeline, span, counts);
  draw_run<Coloring::kIndices, kTestsDepth, kHasPattern>(pipeline, span, counts);
}

// With all planes enabled, nothing has to be read.
void fill_span(const Pipeline& pipeline, const Span& span, PixelCounts& counts) {
  if (span.is_shaded || span.coverage) return draw_plain_span<false, false>(pipeline, span, counts);
  const auto count = static_cast<uint32_t>(span.right - span.left);
  std::fill_n(pipeline.targets[0].pixels + offset_in(pipeline.stride, {span.left, span.y}), count,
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
