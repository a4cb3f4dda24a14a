#include "replayer/iris/stages.h"

#include "replayer/analysis/comparison_words.h"
#include "replayer/iris/words.h"

namespace glidetrace::iris {
namespace {

using Stages = std::vector<Stage>;

Color shade_color(const Vector4& shade) {
  const auto channel = [&](size_t i) { return int(std::lround(within(shade[i], 0.0F, 255.0F))); };
  return {channel(0), channel(1), channel(2), channel(3)};
}

// In colour map mode only the first counts.
std::string share_text(const Vector3& share, bool is_rgb) {
  return is_rgb ? fmt::format("{:.3f} {:.3f} {:.3f}", share[0], share[1], share[2]) : fmt::format("{:.3f}", share[0]);
}

bool is_noticeable(const Vector3& share) { return std::ranges::max(share) >= 0.0005F; }

void add_light_stages(const std::string& vertex, const LightingStory& story, bool is_rgb, Stages& list) {
  const auto add = [&](std::string_view name, const Vector3& sum, std::string text) {
    const Color color = shade_color({255 * sum[0], 255 * sum[1], 255 * sum[2], 255});
    list.push_back({fmt::format("{} {}", vertex, name), std::move(text), is_rgb ? std::optional(color) : std::nullopt});
  };
  if (is_rgb && is_noticeable(story.emission)) add("emission", story.emission, "");
  if (is_rgb) add("ambient", story.scene_ambient, "of the scene");
  for (const auto& [light, ambient, diffuse, specular, reach] : story.lights) {
    std::string text = "diffuse " + share_text(diffuse, is_rgb);
    if (is_noticeable(ambient)) text = fmt::format("ambient {}, {}", share_text(ambient, is_rgb), text);
    if (is_noticeable(specular)) text += ", specular " + share_text(specular, is_rgb);
    if (reach != 1) text += fmt::format("; attenuation and the spot leave {:.3f}", reach);
    add(fmt::format("LIGHT{}", light), plus(ambient, plus(diffuse, specular)), text);
  }
}

std::string position_text(const Vector4& position) {
  return numbers_text(std::span(position).first(position[3] == 1 ? 3 : 4));
}

void add_vertex_stages(const IrisFragment& event, const VertexStory& story, Stages& list) {
  const Pipeline& p = *event.pipeline;
  const Vertex& vertex = story.vertex;
  const std::string name = fmt::format("v{}", story.number);
  list.push_back({name + " object", position_text(vertex.object)});
  list.push_back(story.has_eye ? Stage{name + " eye", position_text(vertex.eye)}
                               : Stage{name + " clip", numbers_text(vertex.clip)});
  list.push_back({name + " window", story.window ? fmt::format("{:.2f} {:.2f}, z {:.0f}", (*story.window)[0],
                                                               (*story.window)[1], (*story.window)[2])
                                                 : "none: it is behind the eye"});
  if (p.texture != nullptr) list.push_back({name + " s, t", numbers_text(vertex.texture_place)});
  if (story.lighting) {
    list.push_back({name + " normal", numbers_text(vertex.normal) + " in eye coordinates"});
    add_light_stages(name, *story.lighting, p.is_rgb, list);
  }
  if (event.is_depth_cued) return;
  const Shade& shade = event.is_back_face ? vertex.back_color : vertex.color;
  list.push_back(p.is_rgb ? Stage{name + " color", "", shade_color(shade)}
                          : Stage{name + " index", numbers_text(std::span(shade).first(1))});
}

// Of a value as the planes hold it.
Stage value_stage(const Pipeline& p, std::string name, uint32_t value, const std::string& remark = "") {
  if (p.is_rgb) return {std::move(name), remark, from_abgr(value)};
  return {std::move(name), fmt::format("index {}{}{}", value, remark.empty() ? "" : ", ", remark)};
}

void add_source_stages(const IrisFragment& event, Stages& list) {
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = *event.story;
  const bool is_given = event.source == Fragment::Source::kClear || event.source == Fragment::Source::kLfb ||
                        event.source == Fragment::Source::kText;
  list.push_back(value_stage(p,
                             event.is_depth_cued ? "depth cue"
                             : is_given          ? "source"
                                                 : "iterated",
                             story.iterated, event.is_outline ? "on the outline that an old-style polygon has" : ""));
  if (story.texel) {
    const auto& [color, level, nearest, place] = *story.texel;
    list.push_back({"texel",
                    fmt::format("at {},{} of the {}x{} level; s = {:.4f}, t = {:.4f}", nearest.x, nearest.y,
                                level.width, level.height, place[0], place[1]),
                    from_abgr(color), TexelPlace{0, level, nearest}});
  }
  if (story.textured)
    list.push_back(
        value_stage(p, "tevdef", *story.textured, constant_text(Type::kEnvironmentProperty, p.environment.function)));
  if (story.fogged)
    list.push_back(value_stage(p, "fog", *story.fogged, fmt::format("f = {:.3f}", story.fog_factor.value_or(1))));
  if (story.coverage)
    list.push_back(value_stage(p, "coverage", story.source, fmt::format("{:.3f} of the pixel", *story.coverage)));
}

// What a test held against what.
struct PixelTest {
  Relation function;
  int64_t own;
  int64_t other;

  std::string text(bool passed) const { return comparison_text(function, own, other, passed); }
};

PixelTest alpha_test_of(const Pipeline& p, const PixelStory& story) {
  return {Relation(p.alpha_test.function), from_abgr(story.source).a, p.alpha_test.reference};
}

PixelTest stencil_test_of(const Pipeline& p, const PixelStory& story) {
  const auto stencil = p.stencil.value_or(WindowSettings().stencil);
  const uint32_t mask = stencil.mask & p.stencil_bits;
  return {Relation(stencil.function), stencil.reference & mask, story.stencil_before.value_or(0) & mask};
}

PixelTest depth_test_of(const Pipeline& p, const PixelStory& story) {
  return {Relation(p.depth_test.value_or(ZFunction::kZF_ALWAYS)),
          p.compares_colors ? int64_t{story.source & kDepthBits} : story.z, story.compared_with.value_or(0)};
}

void add_test_stages(const Pipeline& p, const PixelStory& story, Stages& list) {
  const Rejection rejection = story.rejection;
  if (p.alpha_test.function != AlphaFunction::kAF_ALWAYS)
    list.push_back({"afunction", alpha_test_of(p, story).text(rejection != Rejection::kAlpha)});
  if (rejection == Rejection::kAlpha) return;
  if (p.stencil && story.stencil_before) {
    list.push_back(
        {"stencil", fmt::format("{}; the stencil {}", stencil_test_of(p, story).text(rejection != Rejection::kStencil),
                                story.stencil_after.value_or(*story.stencil_before) == *story.stencil_before
                                    ? "stays"
                                    : fmt::format("becomes {}", story.stencil_after.value_or(0)))});
  }
  if (story.compared_with) list.push_back({"z test", depth_test_of(p, story).text(rejection != Rejection::kDepth)});
}

void add_write_stages(const IrisFragment& event, Stages& list) {
  const Pipeline& p = *event.pipeline;
  const PixelStory& story = *event.story;
  if (p.draws_color_as_depth) list.push_back({"zdraw", "the colour goes to the z-buffer"});
  if (p.target_count == 0) return;
  const bool has_mask = (p.writemask & p.color_bits) != p.color_bits;
  if (has_mask || p.blend || p.logic != LogicOperation::kLO_SRC)
    list.push_back(value_stage(p, "destination", story.destination[event.target]));
  if (p.logic != LogicOperation::kLO_SRC) {
    list.push_back(
        value_stage(p, "logicop", story.combined[event.target], constant_text(Type::kLogicOperation, p.logic)));
  } else if (p.blend) {
    list.push_back(value_stage(p, "blend", story.combined[event.target],
                               fmt::format("{}, {}", constant_text(Type::kSourceFactor, p.blend->source),
                                           constant_text(Type::kDestinationFactor, p.blend->destination))));
  }
  if (has_mask) {
    list.push_back(value_stage(p, "writemask", story.stored[event.target],
                               fmt::format("under {:#x}", p.writemask & p.color_bits)));
  }
}

// What the screen makes of the planes.
void add_shown_stage(const IrisFragment& event, Stages& list) {
  const bool is_other_layer = event.pipeline != nullptr && event.pipeline->layer != event.shown_layer;
  if (!event.shown_index && !is_other_layer) return;
  const std::string planes =
      event.shown_layer == Layer::kNormal ? "normal" : std::string(layer_name(event.shown_layer));
  const std::string what = event.shown_index ? fmt::format("entry {}", *event.shown_index) : "a colour";
  list.push_back({event.shown_index ? fmt::format("{} map", layer_name(event.shown_layer)) : "shown",
                  is_other_layer ? fmt::format("{}: the {} planes are seen here", what, planes) : what,
                  from_abgr(event.after.color | kOpaque)});
}

// For zclear, sclear and czclear.
void add_clear_stages(const IrisFragment& event, Stages& list) {
  const auto z_of = [](PixelValue value) { return int32_t(value.aux & kDepthBits) + kNearestZ; };
  if (z_of(event.before) != z_of(event.after))
    list.push_back({"z", fmt::format("{} becomes {}", z_of(event.before), z_of(event.after))});
  const uint32_t before = event.before.aux >> kStencilShift, after = event.after.aux >> kStencilShift;
  if (before != after) list.push_back({"stencil", fmt::format("{} becomes {}", before, after)});
}

Stages stages_of(const IrisFragment& event) {
  Stages list;
  if (event.pipeline == nullptr) return add_shown_stage(event, list), list;
  if (event.story == nullptr) return add_clear_stages(event, list), list;
  const Rejection rejection = event.story->rejection;
  for (const VertexStory& vertex : event.vertices) add_vertex_stages(event, vertex, list);
  for (Stage& each : list) each.is_of_vertex = true;
  if (event.is_back_face) list.push_back({"facing", "back: its vertices run clockwise"});
  if (event.pipeline->pattern) list.push_back({"pattern", rejection == Rejection::kPattern ? "fails" : "passes"});
  if (rejection == Rejection::kPattern) return list;
  add_source_stages(event, list);
  add_test_stages(*event.pipeline, *event.story, list);
  if (rejection != Rejection::kNone) return list;
  add_write_stages(event, list);
  add_shown_stage(event, list);
  return list;
}

std::string reason_of(const Pipeline& p, const PixelStory& story) {
  const auto failure = [](const PixelTest& test, std::string_view never, std::string_view own, std::string_view other) {
    return failed_comparison(test.function, fmt::format("{} {}", own, test.own),
                             fmt::format("{} {}", other, test.other), never);
  };
  switch (story.rejection) {
    case Rejection::kPattern: return "The pattern has no bit here.";
    case Rejection::kAlpha: return failure(alpha_test_of(p, story), "AF_NEVER", "Its alpha", "the reference");
    case Rejection::kStencil: return failure(stencil_test_of(p, story), "SF_NEVER", "The reference", "the stored");
    case Rejection::kDepth:
      return failure(depth_test_of(p, story), "ZF_NEVER", p.compares_colors ? "Its colour" : "Its z", "the stored");
    case Rejection::kNone: break;
  }
  return p.target_count == 0 || (p.writemask & p.color_bits) == 0
             ? "The writemask, or frontbuffer and backbuffer, keep the colour as it was."
             : "";
}

}  // namespace

FragmentWords explain_fragment(const IrisFragment& fragment) {
  constexpr std::array<std::string_view, 5> kTests{"", "pattern", "alpha", "stencil", "depth"};
  constexpr std::array<std::string_view, 5> kRejecters{"", "the pattern", "afunction", "the stencil test",
                                                       "the z test"};
  if (fragment.pipeline == nullptr || fragment.story == nullptr) return {stages_of(fragment)};
  const auto rejection = size_t(fragment.story->rejection);
  return {stages_of(fragment), kTests[rejection], kRejecters[rejection],
          reason_of(*fragment.pipeline, *fragment.story)};
}

}  // namespace glidetrace::iris
