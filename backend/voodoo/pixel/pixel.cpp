#include "backend/voodoo/pixel/pixel.h"

#include "backend/voodoo/pixel/blend.h"
#include "backend/voodoo/pixel/combine.h"
#include "backend/voodoo/pixel/dither.h"
#include "backend/voodoo/pixel/fog.h"
#include "backend/voodoo/pixel/iterators.h"
#include "backend/voodoo/pixel/pixel_tests.h"

namespace glidetrace {
namespace {

Verdict test_position(const Pipeline& p, const PixelStory& story, int x, int window_y) {
  if (p.stipple && !passes_stipple(p.stipple_pattern, x, window_y)) return Verdict::kStippled;
  return passes_depth_test(p, story.depth, story.result.aux) ? Verdict::kWritten : Verdict::kDepthFailed;
}

Verdict test_color(const Pipeline& p, Color keyed, int alpha) {
  if (p.chroma && in_range(keyed, p.chroma_range)) return Verdict::kChromaFailed;
  return passes(p.alpha_test, alpha, p.alpha_reference) ? Verdict::kWritten : Verdict::kAlphaFailed;
}

// `fog_w` is the floating W that indexes the table.
void fog_blend_and_write(const Pipeline& p, PixelStory& story, int fog_w, int z, int x, int window_y) {
  story.fogged = story.combined;
  if (p.fog != FogSource::kNone) {
    story.fog_density = p.fog == FogSource::kAlpha ? story.iterated.a
                        : p.fog == FogSource::kZ   ? z >> 8
                                                   : fog_from_table(p, fog_w, x, window_y);
    story.fogged = apply_fog(p, story.combined, story.fog_density);
  }
  Color destination = from_565(story.result.color);
  if (p.has_destination_alpha) destination.a = story.result.aux & 255;
  story.blended = blend(p, story.fogged, destination, story.combined);
  if (p.writes_color) story.result.color = dither(p.dither, story.blended, x, window_y);
  if (p.aux_write != AuxWrite::kNone) {
    story.result.aux = static_cast<uint16_t>(p.aux_write == AuxWrite::kDepth ? story.depth : story.blended.a);
  }
}

}  // namespace

PixelStory shade_triangle_pixel(const Pipeline& p, std::span<const Tmu> tmus, const Triangle& triangle, int x, int y,
                                Stored before) {
  const int column = x - triangle.bounds.left;
  const int row = y - triangle.bounds.top;
  const int window_y = p.window_y(y);
  const int z = iterated_z(triangle.z.at(column, row));
  const int w = floating_w(static_cast<int64_t>(triangle.w.at(column, row)));

  PixelStory story{.result = before};
  if (p.depth != DepthSource::kNone) story.depth = biased_depth(p, p.depth == DepthSource::kW ? w : z);
  story.verdict = test_position(p, story, x, window_y);
  if (story.verdict != Verdict::kWritten) return story;

  Color texture;
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    story.tmus[tmu] = run_texture_unit(p.tmus[tmu], tmus[tmu], triangle.tmus[tmu], column, row,
                                       dither_threshold(DitherMode::k4x4, x, window_y), texture);
    texture = story.tmus[tmu].output;
    if (story.tmus[tmu].keyed_out) story.verdict = Verdict::kChromaFailed;
  }
  if (story.verdict != Verdict::kWritten) return story;

  const auto channel = [&](Iterator which) { return iterated_channel(triangle.color[which].at(column, row)); };
  story.iterated = {channel(kRed), channel(kGreen), channel(kBlue), channel(kAlpha)};
  const CombineInputs inputs = select_inputs(p, story.iterated, texture, z);
  story.combined = combine(p.rgb, p.alpha, inputs);
  story.verdict = test_color(p, inputs.other, story.combined.a);
  if (story.verdict != Verdict::kWritten) return story;

  const int fog_w =
      p.fog == FogSource::kTableOnCoordinate ? floating_w(static_cast<int64_t>(triangle.fog.at(column, row))) : w;
  fog_blend_and_write(p, story, fog_w, z, x, window_y);
  return story;
}

PixelStory shade_lfb_pixel(const Pipeline& p, Color color, int depth, int x, int y, Stored before) {
  PixelStory story{.depth = depth, .iterated = color, .combined = color, .result = before};
  story.verdict = test_position(p, story, x, p.window_y(y));
  if (story.verdict == Verdict::kWritten) story.verdict = test_color(p, color, color.a);
  if (story.verdict == Verdict::kWritten) fog_blend_and_write(p, story, depth, depth, x, p.window_y(y));
  return story;
}

void count_verdict(Verdict verdict, PixelCounts& counts) {
  switch (verdict) {
    case Verdict::kWritten: ++counts.out; break;
    case Verdict::kStippled: break;
    case Verdict::kDepthFailed: ++counts.depth_fails; break;
    case Verdict::kChromaFailed: ++counts.chroma_fails; break;
    case Verdict::kAlphaFailed: ++counts.alpha_fails; break;
  }
}

}  // namespace glidetrace
