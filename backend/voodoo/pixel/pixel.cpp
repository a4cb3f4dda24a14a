#include "backend/voodoo/pixel/pixel.h"

#include "backend/voodoo/pixel/blend.h"
#include "backend/voodoo/pixel/combine.h"
#include "backend/voodoo/pixel/dither.h"
#include "backend/voodoo/pixel/fog.h"
#include "backend/voodoo/pixel/iterators.h"
#include "backend/voodoo/pixel/pixel_tests.h"

namespace glidetrace {
namespace {

Verdict test_position(const Pipeline& p, const PixelStory& story, int x, int y) {
  if (p.stipple && !passes_stipple(p, x, y)) return Verdict::kStippled;
  return p.stencil || passes_depth_test(p, story.depth, story.result.aux) ? Verdict::kWritten : Verdict::kDepthFailed;
}

Verdict test_color(const Pipeline& p, Color keyed, int alpha) {
  if (p.chroma && in_range(keyed, p.chroma_range)) return Verdict::kChromaFailed;
  return passes(p.alpha_test, alpha, p.alpha_reference) ? Verdict::kWritten : Verdict::kAlphaFailed;
}

// The stencil is written whatever the verdict.
Verdict test_stencil_and_depth(const Pipeline& p, const Stencil& stencil, PixelStory& story) {
  uint32_t& aux = story.result.aux;
  const auto stored = static_cast<int>(aux >> kStencilShift);
  const Verdict verdict = !passes_stencil_test(stencil, stored)    ? Verdict::kStencilFailed
                          : passes_depth_test(p, story.depth, aux) ? Verdict::kWritten
                                                                   : Verdict::kDepthFailed;
  const StencilOperation operation = stencil_operation(stencil, verdict);
  aux = static_cast<uint32_t>(apply_stencil(stencil, operation, stored)) << kStencilShift | (aux & kWideDepthMask);
  return verdict;
}

// All that follows the combine units. `fog_w` is the floating W that indexes the table, and `z` has 16 bits.
void test_fog_blend_and_write(const Pipeline& p, PixelStory& story, Color keyed, int fog_w, int z, int x,
                              int window_y) {
  story.verdict = test_color(p, keyed, story.combined.a);
  if (story.verdict == Verdict::kWritten && p.stencil) story.verdict = test_stencil_and_depth(p, *p.stencil, story);
  if (story.verdict != Verdict::kWritten) return;

  story.fogged = story.combined;
  if (p.fog != FogSource::kNone) {
    story.fog_density = p.fog == FogSource::kAlpha ? story.iterated.a
                        : p.fog == FogSource::kZ   ? z >> 8
                                                   : fog_from_table(p, fog_w, x, window_y);
    story.fogged = apply_fog(p, story.combined, story.fog_density);
  }
  auto& [color, aux] = story.result;
  Color destination = from_buffer(p.bits, color);
  if (p.subtracts_dither) destination = subtract_dither(p.bits, destination, dither_threshold(p.dither, x, window_y));
  if (p.has_alpha_buffer()) destination.a = static_cast<int>(aux & 255);
  story.blended = blend(p, story.fogged, destination, story.combined);
  if (p.writes_color)
    color = (dither(p.dither, p.bits, story.blended, x, window_y) & p.color_mask) | (color & ~p.color_mask);
  if (p.aux_write != AuxWrite::kNone)
    aux = (aux & ~kWideDepthMask) |
          static_cast<uint32_t>(p.aux_write == AuxWrite::kDepth ? story.depth : story.blended.a);
}

}  // namespace

PixelStory shade_triangle_pixel(const Pipeline& p, std::span<const Tmu> tmus, const Triangle& triangle, int x, int y,
                                Stored before) {
  const int column = x - triangle.bounds.left;
  const int row = y - triangle.bounds.top;
  const int window_y = p.window_y(y);
  const int z = iterated_z(triangle.z.at(column, row));
  const auto reciprocal_w = static_cast<int64_t>(triangle.w.at(column, row));

  PixelStory story{.result = before};
  if (p.depth == DepthSource::kW) story.depth = biased_depth(p, floating_w(reciprocal_w, p.is_wide() ? 24 : 16));
  if (p.depth == DepthSource::kZ)
    story.depth = biased_depth(p, p.is_wide() ? wide_z(triangle.wide_z.at(column, row)) : z);
  story.verdict = test_position(p, story, x, y);
  if (story.verdict != Verdict::kWritten) return story;

  const auto channel = [&](Iterator which) { return iterated_channel(triangle.color[which].at(column, row)); };
  story.iterated = {channel(kRed), channel(kGreen), channel(kBlue), channel(kAlpha)};
  Color texture;
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    story.tmus[tmu] = run_texture_unit(p.tmus[tmu], texels_for(p.tmus[tmu], tmus, tmu), triangle.tmus[tmu], column, row,
                                       dither_threshold(DitherMode::k4x4, x, window_y), texture, story.iterated);
    texture = story.tmus[tmu].output;
    if (story.tmus[tmu].keyed_out) story.verdict = Verdict::kChromaFailed;
  }
  if (story.verdict != Verdict::kWritten) return story;

  Color keyed;
  if (p.formulas) {
    const FormulaInputs inputs{Color(), story.iterated, p.formulas->constant, texture};
    story.combined = evaluate(*p.formulas, inputs, false);
    keyed = input_of(p.formulas->rgb.a, inputs);
  } else {
    const CombineInputs inputs = select_inputs(p, story.iterated, texture, z);
    story.combined = combine(p.rgb, p.alpha, inputs);
    keyed = inputs.other;
  }
  const int fog_w = floating_w(
      p.fog == FogSource::kTableOnCoordinate ? static_cast<int64_t>(triangle.fog.at(column, row)) : reciprocal_w);
  test_fog_blend_and_write(p, story, keyed, fog_w, z, x, window_y);
  return story;
}

PixelStory shade_lfb_pixel(const Pipeline& p, Color color, int depth, int x, int y, Stored before) {
  PixelStory story{.depth = depth, .iterated = color, .combined = color, .result = before};
  story.verdict = test_position(p, story, x, y);
  const int top_bits = p.is_wide() ? depth >> 8 : depth;
  if (story.verdict == Verdict::kWritten)
    test_fog_blend_and_write(p, story, color, top_bits, top_bits, x, p.window_y(y));
  return story;
}

void count_verdict(Verdict verdict, PixelCounts& counts) {
  switch (verdict) {
    case Verdict::kWritten: ++counts.out; break;
    case Verdict::kStippled: break;
    case Verdict::kStencilFailed:
    case Verdict::kDepthFailed: ++counts.depth_fails; break;
    case Verdict::kChromaFailed: ++counts.chroma_fails; break;
    case Verdict::kAlphaFailed: ++counts.alpha_fails; break;
  }
}

}  // namespace glidetrace
