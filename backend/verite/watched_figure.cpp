#include "backend/verite/watched_figure.h"

#include <cmath>

#include "backend/verite/job_queue.h"

namespace glidetrace::redline {

Sheet::Sheet(Size size, Color backdrop)
    : colors_{0, 4 * uint32_t(size.width), size, Format::k8888},
      depths_{colors_.block().range().end(), colors_.stride, size, Format::k8888},
      memory_(depths_.block().range().end()) {
  for (size_t at = 0; at < memory_.size(); at += 4)
    store(&memory_[at], at < depths_.base ? backdrop.argb() : kDeepestOf32Bits);
}

Pipeline Sheet::pipeline_like(const Pipeline& model) {
  return {.memory = memory_,
          .target = colors_,
          .clip = colors_.bounds(),
          .pattern = model.pattern,
          .depths = depths_,
          .depth_mode = DepthMode::kLessOrEqual,
          // What relies on its order to be seen goes on doing so.
          .writes_depth = model.writes_depth,
          .function = model.function,
          .source = model.source,
          .alpha_threshold = model.alpha_threshold,
          .adds_specular = model.adds_specular,
          .blend = model.blend,
          .channels = channels_of({4, kPixels8888.red, kPixels8888.green, kPixels8888.blue})};
}

ScreenPosition WatchedFigure::position(size_t corner) const {
  return {float(at(corner).at.x) / scan::kOne + 0.5F, float(at(corner).at.y) / scan::kOne + 0.5F};
}

std::array<float, 4> WatchedFigure::color(size_t corner) const {
  if (pipeline_.function == SourceFunction::kReplace) return {255, 255, 255, 255};
  const Values& values = at(corner).values;
  return {values[kRed], values[kGreen], values[kBlue], values[kAlpha]};
}

WatchedTriangle::Material WatchedFigure::material() const {
  return {pipeline_.blend.has_value(), pipeline_.alpha_threshold || (pipeline_.is_textured() && pipeline_.source.key)};
}

std::vector<SampledTexture> WatchedFigure::textures() const {
  return pipeline_.is_textured() ? machine_.sampled_textures() : std::vector<SampledTexture>();
}

std::array<float, 2> WatchedFigure::texture_position(int /*unit*/, size_t corner) const {
  const Size size = size_of(pipeline_.source, machine_);
  return {at(corner).values[kS] * distance(corner) / float(size.width),
          at(corner).values[kT] * distance(corner) / float(size.height)};
}

void WatchedFigure::for_each_in_span(const Rect& area, const std::function<void(const Span&, int)>& visit) const {
  figure_.for_each_span(area.top, area.bottom, [&](const Span& span) {
    for (int x = std::max(span.left, area.left); x < std::min(span.right, area.right); ++x) visit(span, x);
  });
}

void WatchedFigure::for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const {
  for_each_in_span(area, [&](const Span& span, int x) { visit({x, span.y}); });
}

void WatchedFigure::for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const {
  if (!wait_()) return;
  const Size size = pipeline_.is_textured() ? size_of(pipeline_.source, machine_) : Size();
  for_each_in_span(area, [&](const Span& span, int x) {
    using enum Outcome::Fate;
    const Rejection why = shade_pixel(pipeline_, figure_, span, x).rejection;
    visit({x, span.y}, why == Rejection::kNone ? Outcome{kWritten, uint32_t(std::max(size.width, size.height))}
                       : why == Rejection::kDepth
                           ? Outcome{kRejectedByDepth}
                           : Outcome{why < Rejection::kDepth ? kRejectedBeforeDepth : kRejectedAfterDepth});
  });
}

Attributes WatchedFigure::attributes(size_t corner) const {
  Attributes all{};
  std::ranges::copy(at(corner).values, all.begin());
  for (const Value each : {kS, kT}) all[each] *= distance(corner);
  return all;
}

void WatchedFigure::draw_on_sheet(std::span<const MovedCorner> polygon) const {
  if (sheet_ == nullptr || polygon.empty() || !wait_()) return;
  const auto tame = [](float value, float most) { return std::isnan(value) ? 0 : std::clamp(value, -most, most); };
  std::vector<Corner> corners;
  for (const auto& [position, nearness, attributes] : polygon) {
    const auto fixed = [&](float coordinate) { return int32_t(tame(coordinate - 0.5F, scan::kFarthest) * scan::kOne); };
    Values& values = corners.emplace_back(Corner{{fixed(position.x), fixed(position.y)}}).values;
    for (size_t i = 0; i < kValueCount; ++i) values[i] = tame(attributes[i], kFarthestTexel);
    values[kQ] = tame(nearness, 1);
    values[kZ] = (1 - values[kQ]) * kDeepestOf32Bits;
    for (const Value each : {kS, kT}) values[each] *= values[kQ];
  }
  const Pipeline pipeline = sheet_->pipeline_like(pipeline_);
  PixelCounts counts;
  for (size_t i = 1; i < corners.size(); ++i) {
    const Figure figure = corners_.size() == 3 ? Figure::triangle(corners[0], corners[i - 1], corners[i], pipeline.clip)
                                               : Figure::line(Figure::Shape::kLine, corners[i - 1], corners[i],
                                                              scan::LineEnds::kBoth, pipeline.clip);
    draw_rows(draw_pixel_by_pixel, pipeline, figure, 0, pipeline.clip.bottom, counts);
  }
}

}  // namespace glidetrace::redline
