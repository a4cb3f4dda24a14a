// A triangle, a line or a box that has been set up: the pixels that it covers, and its values at each.
#pragma once

#include <array>
#include <span>

#include "backend/scan/line.h"
#include "backend/scan/triangle.h"

namespace glidetrace::redline {

// What is interpolated. Levels run to 255 and depths to 65535. S and T are in texels, and multiplied by Q.
enum Value : uint8_t { kRed, kGreen, kBlue, kAlpha, kFog, kShineRed, kShineGreen, kShineBlue, kZ, kS, kT, kQ };
constexpr size_t kValueCount = 12;
using Values = std::array<float, kValueCount>;

struct Corner {
  scan::Point at;
  Values values{};
};

struct Span {
  int y;
  int left;
  int right;
  int16_t phase;     // of the pattern, at its left
  uint8_t coverage;  // how much of the old pixel it replaces, up to 255
  int8_t lent_from;  // of an edge: how far across it the pixel is whose colour it takes

  static Span whole(int y, int left, int right) { return {y, left, right, int16_t(left), 255, 0}; }
};

struct Figure {
  enum class Shape : uint8_t { kTriangle, kBox, kLine, kSmoothLine, kEdge };

  // In each, the bounds are within the clip, and may be empty.
  static Figure triangle(const Corner& a, const Corner& b, const Corner& c, const Rect& clip);
  static Figure line(Shape shape, const Corner& from, const Corner& to, scan::LineEnds ends, const Rect& clip);
  static Figure box(const Rect& area, const Values& values, const Rect& clip);
  // A box that has texel 0,0 of its source at this pixel.
  static Figure copy(const Rect& area, Pixel origin, const Values& values, const Rect& clip);

  Values values_at(Pixel pixel) const {
    Values values;
    const double right = pixel.x - bounds.left, down = pixel.y - bounds.top;
    for (size_t i = 0; i < kValueCount; ++i) values[i] = float(start[i] + per_column[i] * right + per_row[i] * down);
    return values;
  }

  // Of an edge's span.
  Pixel lender_of(const Span& span) const {
    return scan::Line(points[0], points[1]).is_steep() ? Pixel{span.left + span.lent_from, span.y}
                                                       : Pixel{span.left, span.y + span.lent_from};
  }

  // Calls visit(span) for those in these rows, with no pixel twice.
  template <class Visit>
  void for_each_span(int top, int bottom, Visit visit) const;

  Shape shape = Shape::kBox;
  scan::LineEnds ends = scan::LineEnds::kFirst;
  Rect bounds;
  std::array<scan::Point, 3> points;
  std::array<double, kValueCount> start{};  // at the top left of the bounds
  std::array<double, kValueCount> per_column{};
  std::array<double, kValueCount> per_row{};

 private:
  // Of a line, at one of its pixels. Returns how many it gives.
  size_t spans_at(const scan::Line& line, Pixel pixel, int step, std::span<Span, 2> spans) const;
};

template <class Visit>
void Figure::for_each_span(int top, int bottom, Visit visit) const {
  const Rect clip = bounds & Rect{bounds.left, top, bounds.right, bottom};
  if (clip.empty()) return;
  if (shape == Shape::kBox) {
    for (int y = clip.top; y < clip.bottom; ++y) visit(Span::whole(y, clip.left, clip.right));
  } else if (shape == Shape::kTriangle) {
    // Upside down, since the pixels on a top edge are drawn and not those on a bottom one.
    const auto flipped = [&](size_t i) { return scan::Point{points[i].x, -points[i].y}; };
    scan::for_each_row(flipped(0), flipped(1), flipped(2), {clip.left, 1 - clip.bottom, clip.right, 1 - clip.top},
                       [&](int y, int left, int right) { visit(Span::whole(-y, left, right)); });
  } else {
    const scan::Line line(points[0], points[1]);
    line.for_each_pixel(ends, clip, [&](Pixel pixel, int step) {
      std::array<Span, 2> spans;
      for (const Span& span : std::span(spans).first(spans_at(line, pixel, step, spans))) {
        if (clip.contains(span.left, span.y)) visit(span);
      }
    });
  }
}

}  // namespace glidetrace::redline
