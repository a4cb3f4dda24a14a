#include "replayer/glide/stages.h"

#include <fmt/format.h>

namespace glidetrace {
namespace {

std::string comparison_text(Compare function, int incoming, int reference, bool passed) {
  constexpr std::array kSigns{"never", "<", "==", "<=", ">", "!=", ">=", "always"};
  return fmt::format("{} {} {} {}", incoming, kSigns[static_cast<size_t>(function)], reference,
                     passed ? "passes" : "fails");
}

void add_texture_stages(int tmu, const TextureUnit& unit, const TextureStory& story, std::vector<Stage>& list) {
  if (unit.samples) {
    for (const TexelTap& tap : std::span(story.taps).first(static_cast<size_t>(story.tap_count)))
      list.push_back({fmt::format("tmu{} texel", tmu), fmt::format("at {},{}", tap.s, tap.t), tap.color});
    list.push_back(
        {fmt::format("tmu{} filter", tmu),
         fmt::format("s = {:.2f}, t = {:.2f}, LOD {:.2f}: the {}x{} level at {:#x}{}", story.s / 256.0, story.t / 256.0,
                     double(story.lod) / kLodOne, unit.shape.width(story.level), unit.shape.height(story.level),
                     unit.level_address[story.level], story.keyed_out ? ", in the texture's chroma range" : ""),
         story.filtered});
  }
  list.push_back({fmt::format("tmu{} combine", tmu), "", story.output});
}

}  // namespace

std::string_view verdict_name(Verdict verdict) {
  constexpr std::array<std::string_view, 5> kNames{"written", "stipple", "depth", "chroma", "alpha"};
  return kNames[static_cast<size_t>(verdict)];
}

std::string to_string(Color color) { return fmt::format("{:3} {:3} {:3} {:3}", color.r, color.g, color.b, color.a); }

std::vector<Stage> stages(const PixelEvent& event) {
  std::vector<Stage> list;
  if (!event.pipeline) return list;
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = event.story;
  const Verdict verdict = story.verdict;
  if (p.stipple) list.push_back({"stipple", verdict == Verdict::kStippled ? "fails" : "passes"});
  if (verdict == Verdict::kStippled) return list;
  if (p.depth != DepthSource::kNone) {
    const int compared = p.compare_to_bias ? static_cast<uint16_t>(p.depth_bias) : story.depth;
    list.push_back(
        {"depth test", comparison_text(p.depth_test, compared, event.before.aux, verdict != Verdict::kDepthFailed)});
  }
  if (verdict == Verdict::kDepthFailed) return list;

  if (event.source == PixelEvent::Source::kTriangle) {
    for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) add_texture_stages(tmu, p.tmus[tmu], story.tmus[tmu], list);
    if (std::ranges::any_of(story.tmus, &TextureStory::keyed_out)) return list;
    if (p.iterates_rgb || p.iterates_alpha) list.push_back({"iterated", "", story.iterated});
  }
  list.push_back({event.source == PixelEvent::Source::kTriangle ? "combine" : "lfb", "", story.combined});
  if (p.chroma) list.push_back({"chroma key", verdict == Verdict::kChromaFailed ? "matches, so it fails" : "passes"});
  if (verdict == Verdict::kChromaFailed) return list;
  if (p.alpha_test != Compare::kAlways) {
    list.push_back({"alpha test",
                    comparison_text(p.alpha_test, story.combined.a, p.alpha_reference, verdict == Verdict::kWritten)});
  }
  if (verdict == Verdict::kAlphaFailed) return list;
  if (p.fog != FogSource::kNone) list.push_back({"fog", fmt::format("density {}", story.fog_density), story.fogged});
  if (p.source_factor != BlendFactor::kOne || p.destination_factor != BlendFactor::kZero)
    list.push_back({"blend", "", story.blended});
  if (!p.writes_color) list.push_back({"color mask", "is off"});
  return list;
}

}  // namespace glidetrace
