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
  const auto side = [&](size_t index) { return static_cast<float>(state.clip[index]); };
  const auto inside = [&](const Corner& c) {
    return c.x >= side(0) && c.y >= side(1) && c.x < side(2) && c.y < side(3);
  };
  if (polygon.size() == 3 && std::all_of(polygon.begin(), polygon.end(), inside)) return;

  for (const Boundary& boundary : {Boundary{&Corner::x, side(2), true}, Boundary{&Corner::y, side(3), true},
                                   Boundary{&Corner::x, side(0), false}, Boundary{&Corner::y, side(1), false}}) {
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
