#include "backend/scan/polygon.h"

#include <algorithm>
#include <numeric>

namespace glidetrace::scan {
namespace {

void clip_ears(std::span<const Point> corners, std::vector<CornerNumbers>& triangles) {
  int64_t area = 0;
  for (size_t i = 2; i < corners.size(); ++i) area += turn(corners[0], corners[i - 1], corners[i]);
  const auto inward = [&](Point a, Point b, Point c) { return area < 0 ? -turn(a, b, c) : turn(a, b, c); };
  std::vector<size_t> left(corners.size());
  std::iota(left.begin(), left.end(), 0);
  const auto is_ear = [&](Point a, Point b, Point c) {
    const auto is_within = [&](size_t number) {
      const Point point = corners[number];
      return point != a && point != b && point != c && inward(a, b, point) >= 0 && inward(b, c, point) >= 0 &&
             inward(c, a, point) >= 0;
    };
    return inward(a, b, c) == 0 || (inward(a, b, c) > 0 && std::ranges::none_of(left, is_within));
  };
  for (size_t at = 0, misses = 0; left.size() >= 3; at %= left.size()) {
    const size_t middle = (at + 1) % left.size();
    const CornerNumbers ear{left[at], left[middle], left[(at + 2) % left.size()]};
    // Only a polygon that crosses itself runs out of ears, and what is left of it becomes a fan.
    if (misses < left.size() && !is_ear(corners[ear[0]], corners[ear[1]], corners[ear[2]])) {
      ++at, ++misses;
      continue;
    }
    if (misses < left.size()) misses = 0;
    triangles.push_back(ear);
    left.erase(left.begin() + static_cast<ptrdiff_t>(middle));
  }
}

}  // namespace

bool is_convex(std::span<const Point> corners) {
  bool turns_left = false, turns_right = false;
  // Corners that repeat would hide the turn that is made there.
  const auto last_other =
      std::find_if(corners.rbegin(), corners.rend(), [&](Point each) { return each != corners.back(); });
  if (last_other == corners.rend()) return true;
  Point before = *last_other, at = corners.back();
  for (const Point next : corners) {
    if (next == at) continue;
    turns_left |= turn(before, at, next) < 0;
    turns_right |= turn(before, at, next) > 0;
    before = at, at = next;
  }
  return !turns_left || !turns_right;
}

void triangulate(std::span<const Point> corners, std::vector<CornerNumbers>& triangles) {
  triangles.clear();
  if (corners.size() > 3 && !is_convex(corners)) return clip_ears(corners, triangles);
  for (size_t i = 2; i < corners.size(); ++i) triangles.push_back({0, i - 1, i});
}

}  // namespace glidetrace::scan
