#include "backend/voodoo/raster/rotating_stipple.h"

#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {

void RotatingStipple::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = pipeline;
  tmus_ = tmus;
  target_ = target;
}

void RotatingStipple::draw(const Corner& a, const Corner& b, const Corner& c) {
  std::vector<uint8_t> rows(static_cast<size_t>(pipeline_.screen_height) + 1);
  Triangle triangle;
  std::array<TexturePlanes, kMaxTmus> planes;
  const Rect bounds = set_up_triangle(pipeline_, a, b, c, triangle, planes) ? triangle.bounds : Rect();
  for (int step = 0; step < bounds.height(); ++step) {
    const int y = pipeline_.upside_down ? bounds.bottom - 1 - step : bounds.top + step;
    for (int x = bounds.left; x < bounds.right; ++x) {
      if (triangle.covers(x, y)) rows[y] = static_cast<uint8_t>(++turns_ - x);
    }
  }
  pipeline_.stipple_turns = std::make_shared<const std::vector<uint8_t>>(std::move(rows));
  next_.bind(pipeline_, tmus_, target_);
  next_.draw(a, b, c);
}

}  // namespace glidetrace
