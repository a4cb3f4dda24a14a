#include "backend/verite/figure.h"

namespace glidetrace::redline {
namespace {

Rect box_around(std::span<const scan::Point> points, int margin) {
  const auto [left, right] = std::ranges::minmax(points, {}, &scan::Point::x);
  const auto [top, bottom] = std::ranges::minmax(points, {}, &scan::Point::y);
  const auto floor = [](int32_t coordinate) { return coordinate >> scan::kFractionBits; };
  return {floor(left.x) - margin, floor(top.y) - margin, floor(right.x) + 1 + margin, floor(bottom.y) + 1 + margin};
}

double in_pixels(int64_t distance) { return double(distance) / scan::kOne; }

void start_from(const Corner& corner, Figure& figure) {
  const double right = figure.bounds.left - in_pixels(corner.at.x), down = figure.bounds.top - in_pixels(corner.at.y);
  for (size_t i = 0; i < kValueCount; ++i)
    figure.start[i] = corner.values[i] + figure.per_column[i] * right + figure.per_row[i] * down;
}

}  // namespace

Figure Figure::triangle(const Corner& a, const Corner& b, const Corner& c, const Rect& clip) {
  Figure figure{.shape = Shape::kTriangle, .points = {a.at, b.at, c.at}};
  const int64_t area = scan::turn(a.at, b.at, c.at);
  if (area != 0) figure.bounds = box_around(figure.points, 0) & clip;
  if (figure.bounds.empty()) return figure;
  const double scale = double(scan::kOne) / double(area);
  const double bx = (b.at.x - a.at.x) * scale, by = (b.at.y - a.at.y) * scale;
  const double cx = (c.at.x - a.at.x) * scale, cy = (c.at.y - a.at.y) * scale;
  for (size_t i = 0; i < kValueCount; ++i) {
    const double to_b = double{b.values[i]} - a.values[i], to_c = double{c.values[i]} - a.values[i];
    figure.per_column[i] = to_b * cy - to_c * by;
    figure.per_row[i] = to_c * bx - to_b * cx;
  }
  start_from(a, figure);
  return figure;
}

Figure Figure::line(Shape shape, const Corner& from, const Corner& to, scan::LineEnds ends, const Rect& clip) {
  // A little lower, so that a line on the border of two rows takes the lower one, as it takes the right of two columns.
  const int32_t lower = shape == Shape::kLine ? 1 : 0;
  Figure figure{shape, ends, {}, {{{from.at.x, from.at.y + lower}, {to.at.x, to.at.y + lower}}}};
  figure.bounds = box_around(std::span(figure.points).first(2), 2) & clip;
  const scan::Line line(from.at, to.at);
  const double length = in_pixels(line.to().x - line.from().x);
  for (size_t i = 0; i < kValueCount && length != 0; ++i)
    (line.is_steep() ? figure.per_row : figure.per_column)[i] = (double{to.values[i]} - from.values[i]) / length;
  start_from(from, figure);
  return figure;
}

Figure Figure::box(const Rect& area, const Values& values, const Rect& clip) {
  Figure figure{.bounds = area & clip};
  std::ranges::copy(values, figure.start.begin());
  return figure;
}

Figure Figure::copy(const Rect& area, Pixel origin, const Values& values, const Rect& clip) {
  Figure figure = box(area, values, clip);
  figure.start[kS] = figure.bounds.left - origin.x + 0.5;
  figure.start[kT] = figure.bounds.top - origin.y + 0.5;
  figure.start[kQ] = figure.per_column[kS] = figure.per_row[kT] = 1;
  return figure;
}

size_t Figure::spans_at(const scan::Line& line, Pixel pixel, int step, std::span<Span, 2> spans) const {
  const auto beside = [&](int by) {
    return line.is_steep() ? Pixel{pixel.x + by, pixel.y} : Pixel{pixel.x, pixel.y + by};
  };
  const auto span_of = [&](Pixel at, int coverage) {
    return Span{at.y, at.x, at.x + 1, int16_t(step & INT16_MAX), uint8_t(coverage), 0};
  };
  spans[0] = span_of(pixel, 255);
  if (shape == Shape::kLine) return 1;

  // How far from the pixel's centre the line passes, and so which of its neighbours has a share in it.
  const auto [along, across] = line.is_steep() ? std::pair(pixel.y, pixel.x) : std::pair(pixel.x, pixel.y);
  const int64_t run = line.to().x - line.from().x, rise = line.to().y - line.from().y;
  const int64_t risen = run == 0 ? 0 : (int64_t{along} * scan::kOne - line.from().x) * rise / run;
  const auto miss = int(std::clamp<int64_t>(line.from().y + risen - int64_t{across} * scan::kOne, -128, 128));
  const Pixel neighbour = beside(miss < 0 ? -1 : 1);
  if (shape == Shape::kEdge) {
    spans[0] = span_of(pixel, 128 - std::abs(miss));
    spans[0].lent_from = miss < 0 ? -1 : 1;
    return spans[0].coverage > 0 && bounds.contains(neighbour.x, neighbour.y) ? 1 : 0;
  }
  spans[0] = span_of(pixel, 255 - std::abs(miss));
  spans[1] = span_of(neighbour, std::abs(miss));
  return miss != 0 ? 2 : 1;
}

}  // namespace glidetrace::redline
