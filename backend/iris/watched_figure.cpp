#include "backend/iris/watched_figure.h"

#include "backend/iris/scan_out.h"

namespace glidetrace::iris {

Sheet::Sheet(Size size, Color backdrop)
    : size_(size), colors_(size_t(size.width) * size_t(size.height), to_abgr(backdrop)) {}

Surface Sheet::surface() const {
  return {size_, kPixelsAbgr, std::as_bytes(std::span(colors_)), size_t(size_.width) * sizeof(uint32_t)};
}

Pipeline Sheet::pipeline_like(const Pipeline& model) {
  return {.clip = {0, 0, size_.width, size_.height},
          .stride = size_.width,
          .is_rgb = true,
          .pattern = model.pattern,
          .texture = model.texture,
          .environment = model.environment,
          .alpha_test = model.alpha_test,
          .depth_test = ZFunction::kZF_LEQUAL,
          // What relies on its order to be seen goes on doing so.
          .depth_writemask = model.depth_test ? kDepthBits : 0,
          .depth_plane = &depth_,
          .depths = depth_.writable(size_),
          .blend = model.blend,
          .writemask = UINT32_MAX,
          .color_bits = UINT32_MAX,
          .targets = {{{nullptr, colors_.data()}}},
          .target_count = 1};
}

WatchedFigure::WatchedFigure(const Machine& machine, const Pipeline& pipeline, const Figure& figure, Sheet* sheet)
    : machine_(machine),
      pipeline_(pipeline),
      figure_(figure),
      sheet_(sheet),
      place_(PictureArea(machine).place_of(*machine.window())) {}

ScreenPosition WatchedFigure::position(size_t corner) const {
  const auto in_picture = [](int32_t coordinate, int start) {
    return float(coordinate) / scan::kOne + float(start) + 0.5F;
  };
  return {in_picture(at(corner).at.x, place_.left), in_picture(at(corner).at.y, place_.top)};
}

float WatchedFigure::distance(size_t corner) const {
  const std::optional<EyePlace> place = eye_place(corner);
  return place ? -place->position[2] : at(corner).vertex->clip[3];
}

std::optional<EyePlace> WatchedFigure::eye_place(size_t corner) const {
  const Transform& projection = machine_.window()->modes.transforms.projection.top;
  const Vector4& clip = at(corner).vertex->clip;
  const bool is_parallel = projection.rows[2][3] == 0;
  const std::optional<Transform> inverse = projection.inverse();
  // The program has loaded a perspective of its own making into the same matrix as the model.
  if (!inverse || (is_parallel && std::abs(clip[3] - 1) > 1e-3F)) return std::nullopt;
  const auto eye_of = [&](const Vector4& point) {
    const Vector4 eye = point * *inverse;
    return scaled(first_three(eye), 1 / eye[3]);
  };
  const Vector3 low = eye_of({-1, -1, -1, 1}), high = eye_of({1, 1, -1, 1});
  Vector3 eye_itself{};
  // A box has no eye, so this gives it one that sees the middle of it at a right angle.
  if (is_parallel) eye_itself = plus(eye_of({0, 0, 0, 1}), {0, 0, std::abs(high[0] - low[0]) / 2});
  const float reach = is_parallel ? std::abs(high[0] - low[0]) / 2 : -low[2];
  const Vector3 first = scaled(minus(low, eye_itself), 1 / reach), last = scaled(minus(high, eye_itself), 1 / reach);
  return EyePlace{minus(eye_of(clip), eye_itself), {first[0], last[0], first[1], last[1]}};
}

std::array<float, 4> WatchedFigure::color(size_t corner) const {
  const Shade& shade = at(corner).color;
  if (pipeline_.is_rgb) return shade;
  const auto index = static_cast<uint32_t>(std::lround(shade[0])) & pipeline_.color_bits;
  const Color shown = from_abgr(shown_index(machine_, *machine_.window(), pipeline_.layer, index));
  return {float(shown.r), float(shown.g), float(shown.b), 255};
}

WatchedTriangle::Material WatchedFigure::material() const {
  return {pipeline_.blend.has_value(), pipeline_.alpha_test.function != AlphaFunction::kAF_ALWAYS};
}

std::vector<SampledTexture> WatchedFigure::textures() const {
  return pipeline_.texture != nullptr ? std::vector{as_sampled(*pipeline_.texture)} : std::vector<SampledTexture>();
}

std::array<float, 2> WatchedFigure::texture_position(int /*unit*/, size_t corner) const {
  return {at(corner).vertex->texture_place[0], 1 - at(corner).vertex->texture_place[1]};
}

void WatchedFigure::for_each_in_span(const Rect& area, const std::function<void(const Span&, int)>& visit) const {
  scan_figure(pipeline_, figure_, [&](const Span& span) {
    for (int x = span.left; x < span.right; ++x) {
      if (area.contains(x + place_.left, span.y + place_.top)) visit(span, x);
    }
  });
}

void WatchedFigure::for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const {
  for_each_in_span(area, [&](const Span& span, int x) { visit({x + place_.left, span.y + place_.top}); });
}

void WatchedFigure::for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const {
  if (pipeline_.depth_plane != nullptr && pipeline_.depths == nullptr) return;
  for_each_in_span(area, [&](const Span& span, int x) {
    PixelStory story;
    const Rejection rejection = draw_pixel(pipeline_, span, x, &story, false);
    const Size level = story.texel ? story.texel->level : Size();
    visit({x + place_.left, span.y + place_.top},
          rejection == Rejection::kNone
              ? Outcome{Outcome::Fate::kWritten, uint32_t(std::max(level.width, level.height))}
          : rejection == Rejection::kDepth ? Outcome{Outcome::Fate::kRejectedByDepth}
                                           : Outcome{Outcome::Fate::kRejectedBeforeDepth});
  });
}

Attributes WatchedFigure::attributes(size_t corner) const {
  const auto [r, g, b, a] = color(corner);
  return {r, g, b, a, at(corner).vertex->texture_place[0], at(corner).vertex->texture_place[1]};
}

void WatchedFigure::draw_on_sheet(std::span<const MovedCorner> polygon) const {
  if (sheet_ == nullptr || polygon.empty()) return;
  std::vector<Corner> corners;
  corners.reserve(polygon.size());
  for (const auto& [position, nearness, values] : polygon) {
    const auto fixed = [](float coordinate) {
      return static_cast<int32_t>(within<float>(coordinate - 0.5F, -scan::kFarthest, scan::kFarthest) * scan::kOne);
    };
    Shade shade;
    for (size_t i = 0; i < 4; ++i) shade[i] = within(values[i], 0.0F, 255.0F);
    corners.push_back({{fixed(position.x), fixed(position.y)},
                       kFarthestZ - double{nearness} * kDepthBits,
                       shade,
                       {nearness, values[4] * nearness, values[5] * nearness, 0}});
  }
  const Pipeline pipeline = sheet_->pipeline_like(pipeline_);
  const SpanKernel kernel = choose_kernel(pipeline);
  PixelCounts counts;
  const SpanSink sink = [&](const Span& span) { kernel(pipeline, span, counts); };
  for (size_t i = 1; i < corners.size(); ++i) {
    if (figure_.count < 3) scan_figure(pipeline, {{&corners[i - 1], &corners[i]}, 2}, sink);
    if (figure_.count == 3) scan_figure(pipeline, {{corners.data(), &corners[i - 1], &corners[i]}, 3}, sink);
  }
}

}  // namespace glidetrace::iris
