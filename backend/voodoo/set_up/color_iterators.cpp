#include "backend/voodoo/set_up/color_iterators.h"

#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {
namespace {

float to_pixel_centre(float coordinate) { return static_cast<float>(8 - (to_subpixels(coordinate) & 15)) / 16; }

}  // namespace

void ColorIterators::skip(float first_x, float first_y) {
  drift_[0] += to_pixel_centre(first_x);
  drift_[1] += to_pixel_centre(first_y);
}

std::array<Corner, 3> ColorIterators::reuse(std::array<Corner, 3> triangle) {
  const auto& [a, b, c] = loaded_;
  const float area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  for (Corner& corner : triangle) {
    // The old planes, with their start moved to the first corner of the new triangle.
    const float x = corner.x - triangle[0].x + to_pixel_centre(a.x) + drift_[0];
    const float y = corner.y - triangle[0].y + to_pixel_centre(a.y) + drift_[1];
    const float toward_b = area != 0 ? (x * (c.y - a.y) - y * (c.x - a.x)) / area : 0;
    const float toward_c = area != 0 ? (y * (b.x - a.x) - x * (b.y - a.y)) / area : 0;
    for (const Iterator i : {kRed, kGreen, kBlue}) {
      corner.values[i] = a.color[i] + toward_b * (b.color[i] - a.color[i]) + toward_c * (c.color[i] - a.color[i]);
    }
  }
  skip(triangle[0].x, triangle[0].y);
  return triangle;
}

}  // namespace glidetrace
