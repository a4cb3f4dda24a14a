#include "replayer/glide/stages.h"

#include <fmt/format.h>

#include <algorithm>

#include "backend/voodoo/pixel/pixel_tests.h"
#include "backend/voodoo/pixel/texel.h"
#include "format/glide/symbols.h"
#include "replayer/analysis/comparison_words.h"

namespace glidetrace {
namespace {

bool was_downloaded(const Tmu& bank, const TextureUnit& unit, int level, const TexelTap& tap) {
  bool is_there = true;
  texel_of_level(
      unit.shape, level, bank.palette, uint32_t(tap.s), uint32_t(tap.t), [&](uint32_t offset, MutableBytes to) {
        is_there = !bank.contents.pieces_in({unit.level_address[level] + offset, uint32_t(to.size())}).empty();
      });
  return is_there || bank.contents.piece_count() >= TextureContents::kMaxPieces;
}

Stage texel_stage(const VoodooFragment& event, int tmu, const TexelTap& tap) {
  const TextureUnit& unit = event.pipeline->tmus[tmu];
  const int level = event.story.tmus[tmu].level;
  const bool is_missing = !was_downloaded(event.tmus[unit.bank], unit, level, tap);
  return {fmt::format("tmu{} texel", tmu),
          fmt::format("at {},{}{}", tap.s, tap.t, is_missing ? ", which was never downloaded" : ""), tap.color,
          TexelPlace{tmu, {int(unit.shape.width(level)), int(unit.shape.height(level))}, {tap.s, tap.t}}, is_missing};
}

void add_texture_stages(const VoodooFragment& event, int tmu, std::vector<Stage>& list) {
  const TextureUnit& unit = event.pipeline->tmus[tmu];
  const TextureStory& story = event.story.tmus[tmu];
  if (unit.samples) {
    const double one = 1 << unit.shape.top;
    for (const TexelTap& tap : std::span(story.taps).first(static_cast<size_t>(story.tap_count)))
      list.push_back(texel_stage(event, tmu, tap));
    list.push_back(
        {fmt::format("tmu{} filter", tmu),
         fmt::format("s = {:.2f}, t = {:.2f}, LOD {:.2f}: the {}x{} level at {:#x}{}", story.s / one, story.t / one,
                     double(story.lod) / kLodOne - unit.shape.coordinate_level(), unit.shape.width(story.level),
                     unit.shape.height(story.level), unit.level_address[story.level],
                     story.keyed_out ? ", in the texture's chroma range" : ""),
         story.filtered});
  }
  list.push_back({fmt::format("tmu{} combine", tmu), "", story.output});
}

Stage depth_stage(const VoodooFragment& event) {
  const Pipeline& p = *event.pipeline;
  return {"depth test",
          comparison_text(Relation(p.depth_test), compared_depth(p, event.story.depth),
                          int(event.found.aux) & p.farthest(), event.story.verdict != Verdict::kDepthFailed)};
}

void add_stencil_stages(const VoodooFragment& event, const Stencil& stencil, std::vector<Stage>& list) {
  const Verdict verdict = event.story.verdict;
  const auto stored = static_cast<int>(event.found.aux >> kStencilShift);
  list.push_back({"stencil test", comparison_text(Relation(stencil.test), stencil.reference & stencil.mask,
                                                  stored & stencil.mask, verdict != Verdict::kStencilFailed)});
  if (verdict != Verdict::kStencilFailed && event.pipeline->depth != DepthSource::kNone)
    list.push_back(depth_stage(event));
  const StencilOperation operation = stencil_operation(stencil, verdict);
  list.push_back({"stencil write", fmt::format("{} under the mask {:#04x}: {} becomes {}",
                                               symbol_name(Api::kGlide3, Type::kStencilOperation, uint32_t(operation)),
                                               stencil.write_mask, stored, event.story.result.aux >> kStencilShift)});
}

std::vector<Stage> stages(const VoodooFragment& event) {
  std::vector<Stage> list;
  if (event.samples > 1)
    list.push_back({"sample", fmt::format("{} of {}; the pixel is the mean of all", event.sample + 1, event.samples)});
  if (event.pipeline == nullptr) return list;
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = event.story;
  const Verdict verdict = story.verdict;
  if (p.stipple) list.push_back({"stipple", verdict == Verdict::kStippled ? "fails" : "passes"});
  if (verdict == Verdict::kStippled) return list;
  if (!p.stencil && p.depth != DepthSource::kNone) list.push_back(depth_stage(event));
  if (!p.stencil && verdict == Verdict::kDepthFailed) return list;

  if (event.source == Fragment::Source::kTriangle) {
    for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) add_texture_stages(event, tmu, list);
    if (std::ranges::any_of(story.tmus, &TextureStory::keyed_out)) return list;
    if (p.iterates_rgb || p.iterates_alpha) list.push_back({"iterated", "", story.iterated});
  }
  list.push_back({event.source == Fragment::Source::kTriangle ? "combine" : "lfb", "", story.combined});
  if (p.chroma) list.push_back({"chroma key", verdict == Verdict::kChromaFailed ? "matches, so it fails" : "passes"});
  if (verdict == Verdict::kChromaFailed) return list;
  if (p.alpha_test != Compare::kAlways) {
    list.push_back({"alpha test", comparison_text(Relation(p.alpha_test), story.combined.a, p.alpha_reference,
                                                  verdict != Verdict::kAlphaFailed)});
  }
  if (verdict == Verdict::kAlphaFailed) return list;
  if (p.stencil) add_stencil_stages(event, *p.stencil, list);
  if (verdict != Verdict::kWritten) return list;
  if (p.fog != FogSource::kNone) list.push_back({"fog", fmt::format("density {}", story.fog_density), story.fogged});
  constexpr std::array kOperations{"", "source less destination", "destination less source"};
  if (p.blend != Blend() || (p.alpha_blend != Blend() && p.bits != ColorBits::k565))
    list.push_back({"blend", kOperations[size_t(p.blend.operation)], story.blended});
  if (!p.writes_color) list.push_back({"color mask", "is off"});
  if (p.writes_color && p.color_mask != 0xFFFFFFFF)
    list.push_back({"color mask", "lets through", Color::from_argb(p.color_mask)});
  return list;
}

std::string failed_comparison(Compare function, std::string_view own, std::string_view other) {
  return failed_comparison(Relation(function), own, other, "GR_CMP_NEVER");
}

std::string reason_for(const VoodooFragment& event) {
  if (event.pipeline == nullptr) return "";
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = event.story;
  switch (story.verdict) {
    case Verdict::kWritten: return p.writes_color ? "" : "grColorMask keeps the colour as it was.";
    case Verdict::kStippled: return fmt::format("The pattern {:#010x} has no bit here.", p.stipple_pattern);
    case Verdict::kDepthFailed:
      return failed_comparison(p.depth_test,
                               p.compare_to_bias ? fmt::format("The bias {}", compared_depth(p, 0))
                                                 : fmt::format("Its depth {}", story.depth),
                               fmt::format("the stored {}", int(event.found.aux) & p.farthest()));
    case Verdict::kStencilFailed: {
      const Stencil stencil = p.stencil.value_or(Stencil());
      return failed_comparison(stencil.test, fmt::format("The reference {}", stencil.reference & stencil.mask),
                               fmt::format("the stored {}", int(event.found.aux >> kStencilShift) & stencil.mask));
    }
    case Verdict::kChromaFailed:
      return std::ranges::any_of(story.tmus, &TextureStory::keyed_out)
                 ? "Its texels are in the TMU's chroma range."
                 : fmt::format("The colour that goes into the combine unit matches the key {} {} {}.",
                               p.chroma_range.low.r, p.chroma_range.low.g, p.chroma_range.low.b);
    default:
      return failed_comparison(p.alpha_test, fmt::format("Its alpha {}", story.combined.a),
                               fmt::format("the reference {}", p.alpha_reference));
  }
}

}  // namespace

FragmentWords explain_fragment(const VoodooFragment& event) {
  constexpr std::array<std::string_view, 6> kTests{"", "stipple", "depth", "chroma", "alpha", "stencil"};
  constexpr std::array<std::string_view, 6> kRejecters{
      "", "the stipple", "the depth test", "the chroma key", "the alpha test", "the stencil test"};
  const auto verdict = static_cast<size_t>(event.story.verdict);
  return {stages(event), kTests[verdict], kRejecters[verdict], reason_for(event)};
}

}  // namespace glidetrace
