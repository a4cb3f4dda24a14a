// The pixels whose centres a triangle covers. Those on its left and bottom edges are among them.
#pragma once

#include <algorithm>
#include <utility>

#include "backend/rect.h"
#include "backend/scan/point.h"

namespace glidetrace::scan {

// For each row from this one down, the first column that is not left of the edge. `to` is the lower end.
inline Quotients columns_along(Point from, Point to, int row) {
  const int64_t across = to.x - from.x, down = to.y - from.y;
  return {from.x * down + (int64_t{row} * kOne - from.y) * across + kOne * down - 1, kOne * across, kOne * down};
}

// Calls visit(y, left, right) for each row that has any within `clip`.
template <class Visit>
void for_each_row(Point a, Point b, Point c, const Rect& clip, Visit visit) {
  if (b.y < a.y) std::swap(a, b);
  if (c.y < b.y) std::swap(b, c);
  if (b.y < a.y) std::swap(a, b);
  const auto row_below = [&](Point point) { return std::clamp((point.y >> kFractionBits) + 1, clip.top, clip.bottom); };
  const int64_t side = turn(a, b, c);
  if (side == 0 || row_below(a) == row_below(c)) return;
  Quotients long_edge = columns_along(a, c, row_below(a));
  for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c)}) {
    const int first = row_below(from), end = row_below(to);
    if (first == end) continue;
    Quotients short_edge = columns_along(from, to, first);
    for (int y = first; y < end; ++y) {
      const int64_t one = long_edge.next(), other = short_edge.next();
      const int64_t left = std::max<int64_t>(side > 0 ? one : other, clip.left);
      const int64_t right = std::min<int64_t>(side > 0 ? other : one, clip.right);
      if (left < right) visit(y, static_cast<int>(left), static_cast<int>(right));
    }
  }
}

}  // namespace glidetrace::scan
