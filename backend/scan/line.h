// The pixels of a line: one for each step along the axis that it runs further on. They are the same in both directions.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "backend/rect.h"
#include "backend/scan/point.h"

namespace glidetrace::scan {

class Line {
 public:
  Line(Point from, Point to)
      : is_steep_(std::abs(to.y - from.y) > std::abs(to.x - from.x)),
        from_(is_steep_ ? Point{from.y, from.x} : from),
        to_(is_steep_ ? Point{to.y, to.x} : to),
        first_(is_steep_ ? row_of(from.y) : column_of(from.x)),
        last_(is_steep_ ? row_of(to.y) : column_of(to.x)) {}

  bool is_steep() const { return is_steep_; }
  // From its first pixel to its last.
  int steps() const { return std::abs(last_ - first_); }
  // With the longer axis as x.
  Point from() const { return from_; }
  Point to() const { return to_; }

  // Calls visit(pixel, step) for those that are within `clip` along that axis. Steps count from its first pixel.
  template <class Visit>
  void for_each_pixel(LineEnds ends, const Rect& clip, Visit visit) const {
    int low = std::min(first_, last_), high = std::max(first_, last_);
    if (ends == LineEnds::kFirst) first_ < last_ ? --high : ++low;
    if (ends == LineEnds::kLeftOrBottom) is_steep_ ? ++low : --high;
    low = std::max(low, is_steep_ ? clip.top : clip.left);
    high = std::min(high, (is_steep_ ? clip.bottom : clip.right) - 1);
    if (low > high) return;

    const Point start = from_.x <= to_.x ? from_ : to_, end = from_.x <= to_.x ? to_ : from_;
    const int64_t along = std::max(end.x - start.x, 1), across = end.y - start.y;
    const int64_t half = kOne / 2 * along - (is_steep_ ? 0 : 1);
    Quotients others(start.y * along + (int64_t{low} * kOne - start.x) * across + half, kOne * across, kOne * along);
    for (int at = low; at <= high; ++at) {
      const auto other = static_cast<int>(others.next());
      visit(is_steep_ ? Pixel{other, at} : Pixel{at, other}, std::abs(at - first_));
    }
  }

 private:
  bool is_steep_;
  Point from_, to_;
  int first_, last_;
};

}  // namespace glidetrace::scan
