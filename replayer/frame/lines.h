#pragma once

#include <algorithm>
#include <cmath>

#include "backend/rect.h"
#include "backend/watcher.h"

namespace glidetrace {

// Calls plot(x, y) for the pixels of a line that are within `bounds`. Its ends are at most some thousand pixels out.
template <class Plot>
void for_each_pixel_on(ScreenPosition from, ScreenPosition to, const Rect& bounds, Plot plot) {
  const float steps = std::ceil(std::max({std::fabs(to.x - from.x), std::fabs(to.y - from.y), 1.0F}));
  for (int step = 0; step <= static_cast<int>(steps); ++step) {
    const auto x = static_cast<int>(std::floor(std::lerp(from.x, to.x, static_cast<float>(step) / steps)));
    const auto y = static_cast<int>(std::floor(std::lerp(from.y, to.y, static_cast<float>(step) / steps)));
    if (bounds.contains(x, y)) plot(x, y);
  }
}

}  // namespace glidetrace
