// A Gpu gets triangles after projection. This undoes it, for a camera that sees 90 degrees across, since a title's own
// field of view is unknown.
#pragma once

#include <array>

#include "backend/watcher.h"

namespace glidetrace {

// x runs right, y up, and z toward the viewer.
inline std::array<float, 3> eye_position(const WatchedTriangle& triangle, size_t corner, Size screen) {
  const float half_width = static_cast<float>(screen.width) / 2;
  const float w = triangle.distance(corner);
  const auto [x, y] = triangle.position(corner);
  return {(x - half_width) / half_width * w, (static_cast<float>(screen.height) / 2 - y) / half_width * w, -w};
}

}  // namespace glidetrace
