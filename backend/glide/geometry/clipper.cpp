#include "backend/glide/geometry/clipper.h"

#include <algorithm>
#include <cmath>

namespace glidetrace {
namespace {

struct Boundary {
  float Corner::*axis;
  float position;
  bool keeps_lower;

  bool keeps(const Corner& corner) const { return keeps_lower ? corner.*axis < position : corner.*axis > position; }

  Corner crossing(const Corner& from, const Corner& to) const {
    const float share = (position - from.*axis) / (to.*axis - from.*axis);
    const auto between = [&](float a, float b) { return a + share * (b - a); };
    Corner result{{}, between(from.x, to.x), between(from.y, to.y)};
    std::transform(from.values.begin(), from.values.end(), to.values.begin(), result.values.begin(), between);
    result.*axis = position;
    return result;
  }
};

}  // namespace

void clip_polygon(std::vector<Corner>& polygon, const GlideState& state) {
  const auto& window = state.grClipWindow;
  const float left = float(window.min_x), top = float(window.min_y), right = float(window.max_x),
              bottom = float(window.max_y);
  const auto inside = [&](const Corner& c) { return c.x >= left && c.y >= top && c.x < right && c.y < bottom; };
  if (polygon.size() == 3 && std::all_of(polygon.begin(), polygon.end(), inside)) return;

  for (const Boundary& boundary : {Boundary{&Corner::x, right, true}, Boundary{&Corner::y, bottom, true},
                                   Boundary{&Corner::x, left, false}, Boundary{&Corner::y, top, false}}) {
    std::vector<Corner> kept;
    for (size_t i = 0; i < polygon.size(); ++i) {
      const Corner& from = polygon[(i == 0 ? polygon.size() : i) - 1];
      if (boundary.keeps(from) != boundary.keeps(polygon[i])) kept.push_back(boundary.crossing(from, polygon[i]));
      if (boundary.keeps(polygon[i])) kept.push_back(polygon[i]);
    }
    polygon = std::move(kept);
  }
  for (Corner& corner : polygon) {
    corner.x = std::nearbyint(corner.x * 16) / 16;
    corner.y = std::nearbyint(corner.y * 16) / 16;
  }
}

}  // namespace glidetrace
