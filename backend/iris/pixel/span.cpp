#include "backend/iris/pixel/span.h"

#include "backend/scan/line.h"
#include "backend/scan/triangle.h"

namespace glidetrace::iris {
namespace {

constexpr double kZUnit = 1 << Span::kZFraction;
constexpr float kColorUnit = 1 << Span::kColorFraction;
constexpr double kPixelsPerUnit = 1.0 / scan::kOne;

// Four at a time. The compilers have these operators for any processor.
using Floats = float __attribute__((vector_size(16)));
using Ints = int32_t __attribute__((vector_size(16)));

Floats kept_within(Floats values, float least, float most) {
  values = values > least ? values : least;
  return values < most ? values : most;
}

// The half rounds to the nearest when the fraction is dropped.
int32_t fixed_z(double z) {
  const double above_nearest = std::min(std::max(0.0, z - kNearestZ), double{kDepthBits});
  return int32_t((above_nearest + 0.5) * kZUnit - 0x1p30);
}

std::array<int32_t, 4> fixed_colors(Floats levels) {
  return std::bit_cast<std::array<int32_t, 4>>(__builtin_convertvector(levels * kColorUnit, Ints));
}

// The values of a figure as planes over the screen. Steps are cut toward zero, so that a span never leaves the range
// of its two ends.
class Planes {
 public:
  Planes(const Pipeline& pipeline, const Figure& figure)
      : span_(Span::of(*figure.corners[0])),
        origin_(figure.corners[0]->at),
        most_(pipeline.is_rgb ? 255 : ColorMaps::kEntries - 1),
        has_z_(pipeline.depth_test.has_value()),
        has_perspective_(pipeline.texture != nullptr || pipeline.fog) {
    const Corner &a = *figure.corners[0], &b = *figure.corners[figure.count > 1 ? 1 : 0];
    const Corner& c = *figure.corners[figure.count - 1];
    span_.is_shaded = a.color != b.color || a.color != c.color;
    if (!span_.is_shaded && !has_z_ && !has_perspective_) return;

    // How much of each of the two later corners a step to the right, and one down, takes on.
    std::array<double, 2> right{}, down{};
    const double bx = (b.at.x - a.at.x) * kPixelsPerUnit, by = (b.at.y - a.at.y) * kPixelsPerUnit;
    const double cx = (c.at.x - a.at.x) * kPixelsPerUnit, cy = (c.at.y - a.at.y) * kPixelsPerUnit;
    if (const double area = bx * cy - by * cx; figure.count == 3 && area != 0) {
      const double share = 1 / area;
      right = {cy * share, -by * share}, down = {-cx * share, bx * share};
    } else if (figure.count == 2 && a.at != b.at) {
      std::abs(by) > std::abs(bx) ? down[0] = 1 / by : right[0] = 1 / bx;
    }
    z_ = {a.z, (b.z - a.z) * right[0] + (c.z - a.z) * right[1], (b.z - a.z) * down[0] + (c.z - a.z) * down[1]};
    span_.z_step = int32_t(std::clamp<double>(z_.right * kZUnit, -INT32_MAX, INT32_MAX));
    const auto planes = [&](Vector4 Corner::*values) {
      const auto start = std::bit_cast<Floats>(a.*values);
      const Floats to_b = std::bit_cast<Floats>(b.*values) - start, to_c = std::bit_cast<Floats>(c.*values) - start;
      return Plane<Floats, float>{start, to_b * float(right[0]) + to_c * float(right[1]),
                                  to_b * float(down[0]) + to_c * float(down[1])};
    };
    color_ = planes(&Corner::color);
    span_.color_step = fixed_colors(kept_within(color_.right, -most_, most_));
    if (!has_perspective_) return;
    perspective_ = planes(&Corner::perspective);
    span_.perspective_step = std::bit_cast<Perspective>(perspective_.right);
    span_.perspective_row_step = std::bit_cast<Perspective>(perspective_.down);
  }

  const Span& span(int y, int left, int right) {
    span_.y = y, span_.left = left, span_.right = right;
    const int across = left * scan::kOne - origin_.x, below = y * scan::kOne - origin_.y;
    if (has_z_) span_.z = fixed_z(z_.at(across, below));
    if (span_.is_shaded) span_.color = fixed_colors(kept_within(color_.at(across, below), 0, most_) + 0.5F);
    if (has_perspective_) span_.perspective = std::bit_cast<Perspective>(perspective_.at(across, below));
    return span_;
  }
  const Span& span(int y, int left, int right, std::optional<float> coverage) {
    span_.coverage = coverage;
    return span(y, left, right);
  }

 private:
  template <class Values, class Number>
  struct Plane {
    Values start, right, down;

    // So far from the first corner, in the scan converter's units.
    Values at(int across, int below) const {
      return start + (right * Number(across) + down * Number(below)) * Number(kPixelsPerUnit);
    }
  };

  Span span_;
  scan::Point origin_;
  float most_;
  bool has_z_;
  bool has_perspective_;
  // Each is set only if it is needed: clearing them would take a tenth of the time of a small triangle.
  Plane<double, double> z_;
  Plane<Floats, float> color_, perspective_;
};

// How much of the pixel at `centre` lies between two places on its axis.
double overlap(int centre, double low, double high) {
  return std::max(std::min(centre + 0.5, high) - std::max(centre - 0.5, low), 0.0);
}

void scan_point(const Rect& area, const Figure& figure, Planes& planes, const SpanSink& sink) {
  const scan::Point at = figure.corners[0]->at;
  if (figure.edges != Edges::kSmooth) {
    const int x = scan::column_of(at.x), y = scan::row_of(at.y);
    return area.contains(x, y) ? sink(planes.span(y, x, x + 1)) : void();
  }
  const double across = at.x * kPixelsPerUnit, below = at.y * kPixelsPerUnit;
  for (int y = area.top; y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      const double coverage = overlap(x, across - 0.5, across + 0.5) * overlap(y, below - 0.5, below + 0.5);
      if (coverage > 0) sink(planes.span(y, x, x + 1, float(coverage)));
    }
  }
}

void scan_line(const Rect& area, const Figure& figure, Planes& planes, const SpanSink& sink) {
  const scan::Line line(figure.corners[0]->at, figure.corners[1]->at);
  const auto is_drawn = [&](int step) {
    return figure.style == 0xFFFF || (figure.has_solid_end && step + 2 > line.steps()) ||
           (figure.style >> (figure.style_phase + uint32_t(step)) / figure.style_repeat % 16 & 1) != 0;
  };
  const auto put = [&](int along, int across, std::optional<float> coverage) {
    const auto [x, y] = line.is_steep() ? Pixel{across, along} : Pixel{along, across};
    if (area.contains(x, y)) sink(planes.span(y, x, x + 1, coverage));
  };
  if (figure.edges != Edges::kSmooth) {
    return line.for_each_pixel(figure.ends, area, [&](Pixel pixel, int step) {
      // The odd pixel of an even width goes right, or up.
      const int first = line.is_steep() ? pixel.x - (figure.width - 1) / 2 : pixel.y - figure.width / 2;
      for (int i = 0; i < figure.width && is_drawn(step); ++i) put(line.is_steep() ? pixel.y : pixel.x, first + i, {});
    });
  }
  const double start = line.from().x * kPixelsPerUnit, end = line.to().x * kPixelsPerUnit;
  if (start == end) return;
  const double slope = double(line.to().y - line.from().y) / (line.to().x - line.from().x);
  const double half = figure.width * std::sqrt(1 + slope * slope) / 2;
  line.for_each_pixel(scan::LineEnds::kBoth, area, [&](Pixel pixel, int step) {
    const int along = line.is_steep() ? pixel.y : pixel.x;
    const double middle = line.from().y * kPixelsPerUnit + slope * (along - start);
    const double length = is_drawn(step) ? overlap(along, std::min(start, end), std::max(start, end)) : 0;
    for (auto across = static_cast<int>(std::floor(middle - half)); across <= middle + half + 1; ++across) {
      const double coverage = length * overlap(across, middle - half, middle + half);
      if (coverage > 0) put(along, across, float(coverage));
    }
  });
}

// Pixel by pixel, by their distances from the edges of the polygon. Its inner edges part its triangles as usual.
void scan_near_edges(const Rect& area, const Figure& figure, Planes& planes, const SpanSink& sink) {
  const int64_t side = scan::turn(figure.corners[0]->at, figure.corners[1]->at, figure.corners[2]->at);
  for (int y = area.top; side != 0 && y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      double coverage = 1;
      bool is_at_edge = false;
      for (size_t i = 0; i < 3; ++i) {
        scan::Point from = figure.corners[i]->at, to = figure.corners[(i + 1) % 3]->at;
        if (side < 0) std::swap(from, to);
        const int64_t inside = scan::turn(from, to, {x * scan::kOne, y * scan::kOne});
        const bool owns_edge = to.y < from.y || (to.y == from.y && to.x < from.x);
        const int64_t pixel = int64_t{scan::kOne} * std::max(std::abs(to.x - from.x), std::abs(to.y - from.y));
        const int64_t beyond_rule = inside - (owns_edge ? 0 : 1);
        is_at_edge |= figure.is_outer[i] && beyond_rule < pixel;
        coverage *= figure.is_outer[i] && figure.edges == Edges::kSmooth
                        ? within(double(inside) / double(pixel) + 0.5, 0.0, 1.0)
                        : (beyond_rule >= 0 ? 1 : 0);
      }
      if (coverage > 0 && figure.edges == Edges::kSmooth) sink(planes.span(y, x, x + 1, float(coverage)));
      if (coverage > 0 && figure.edges == Edges::kHollow && is_at_edge) sink(planes.span(y, x, x + 1));
    }
  }
}

}  // namespace

Span Span::of(const Corner& corner) {
  Span span;
  span.z = fixed_z(corner.z);
  span.color = fixed_colors(kept_within(std::bit_cast<Floats>(corner.color), 0, ColorMaps::kEntries - 1) + 0.5F);
  span.perspective = corner.perspective;
  return span;
}

Span Span::of(uint32_t stored, bool is_rgb) {
  Span span;
  for (size_t i = 0; i < 4; ++i) span.color[i] = int32_t(stored >> 8 * i & 255) << kColorFraction;
  if (!is_rgb) span.color[0] = int32_t(stored % ColorMaps::kEntries) << kColorFraction;
  return span;
}

Rect bounds_of(const Figure& figure) {
  const int margin = figure.count == 2 ? figure.width : figure.edges == Edges::kSmooth ? 1 : 0;
  const scan::Point a = figure.corners[0]->at, b = figure.corners[figure.count / 2]->at,
                    c = figure.corners[figure.count - 1]->at;
  return {scan::column_of(std::min({a.x, b.x, c.x})) - margin, scan::row_of(std::min({a.y, b.y, c.y})) - margin,
          scan::column_of(std::max({a.x, b.x, c.x})) + margin + 1,
          scan::row_of(std::max({a.y, b.y, c.y})) + margin + 1};
}

void scan_figure(const Pipeline& pipeline, const Figure& figure, const SpanSink& sink) {
  const Rect area = bounds_of(figure) & pipeline.clip;
  if (area.empty()) return;
  Planes planes(pipeline, figure);
  if (figure.count == 1) return scan_point(area, figure, planes, sink);
  if (figure.count == 2) return scan_line(area, figure, planes, sink);
  if (figure.edges != Edges::kSampled) return scan_near_edges(area, figure, planes, sink);
  scan::for_each_row(figure.corners[0]->at, figure.corners[1]->at, figure.corners[2]->at, area,
                     [&](int y, int left, int right) { sink(planes.span(y, left, right)); });
}

}  // namespace glidetrace::iris
