#include "backend/glide/geometry/primitives.h"

#include <cmath>

#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {
namespace {

// If the driver sends none.
bool reuses_colors(const GlideState& state) {
  return state.grAlphaControlsITRGBLighting.enable && !state.flat_iterated_color && !state.extends_combine;
}

bool is_x_major(const Corner& a, const Corner& b) { return std::fabs(b.x - a.x) >= std::fabs(b.y - a.y); }

Corner moved(Corner corner, float dx, float dy, bool transparent) {
  corner.x += dx;
  corner.y += dy;
  if (transparent) corner.values[kAlpha] = 0;
  return corner;
}

bool is_finite(const Corner& corner) { return std::isfinite(corner.x) && std::isfinite(corner.y); }

}  // namespace

void Primitives::charge(float double_area, size_t count) {
  work_.charge(uint64_t(int64_t(std::min(float(int64_t(count * clip_.pixel_count())), double_area / 2))));
}

void Primitives::draw(const Corner& a, const Corner& b, const Corner& c) {
  charge(std::abs(signed_area(a, b, c)), 1);
  ColorIterators& iterators = machine_.color_iterators;
  if (sends_rgb_) {
    iterators.load(a, b, c);
  } else if (reuses_colors(machine_.state)) {
    const std::array<Corner, 3> colored = iterators.reuse({a, b, c});
    return rasterizer_.draw(colored[0], colored[1], colored[2]);
  } else {
    iterators.skip(a.x, a.y);
  }
  rasterizer_.draw(a, b, c);
}

void Primitives::draw_all(const Triangles& triangles, float double_area) {
  if (triangles.size() == 0 || (!sends_rgb_ && reuses_colors(machine_.state))) {
    for (size_t i = 0; i < triangles.size(); ++i) {
      const auto [a, b, c] = triangles[i];
      draw(a, b, c);
    }
    return;
  }
  charge(double_area, triangles.size());
  if (sends_rgb_) {
    const auto [a, b, c] = triangles[triangles.size() - 1];
    machine_.color_iterators.load(a, b, c);
  } else {
    for (size_t i = 0; i < triangles.size(); ++i) {
      const std::byte* const position = triangles.vertex(triangles.index_of(i, 0)) + 4 * triangles.format->x_word();
      machine_.color_iterators.skip(load<float>(position), load<float>(position + sizeof(float)));
    }
  }
  rasterizer_.draw_all(triangles);
}

bool Primitives::triangle(const Corner& a, const Corner& b, const Corner& c, bool reversed) {
  const float area = signed_area(a, b, c);
  const uint32_t kept = culling().keeps(reversed ? -area : area);
  count_triangles(1, kept);
  if (kept == 0) return false;
  draw(a, b, c);
  return true;
}

void Primitives::point(const Corner& at) {
  ++machine_.counters.points;
  if (!is_finite(at)) return;
  // The driver finds the pixel with a float whose last bit is 1/16 of one in Glide 2, and 1/1024 in Glide 3.
  const double steps = machine_.api == Api::kGlide2 ? 16 : 1024;
  const auto pixel = [&](float value) { return static_cast<float>(std::floor(std::nearbyint(value * steps) / steps)); };
  Corner centre = at;
  centre.x = pixel(at.x) + 0.5F;
  centre.y = pixel(at.y) + 0.5F;
  draw(centre, moved(centre, 0.5F, 0, false), moved(centre, 0.5F, 0.5F, false));
}

void Primitives::ribbon(const Corner& a, const Corner& b, std::initializer_list<Rail> rails) {
  if (!is_finite(a) || !is_finite(b)) return;
  const bool x_major = is_x_major(a, b);
  const auto on = [&](const Rail& rail, const Corner& end) {
    return moved(end, x_major ? 0 : rail.offset, x_major ? rail.offset : 0, rail.transparent);
  };
  for (const Rail* rail = rails.begin(); rail + 1 != rails.end(); ++rail) {
    draw(on(rail[0], a), on(rail[0], b), on(rail[1], a));
    draw(on(rail[0], b), on(rail[1], a), on(rail[1], b));
  }
}

void Primitives::line(const Corner& a, const Corner& b) {
  ++machine_.counters.lines;
  const bool rising = b.y < a.y;
  ribbon(rising ? a : b, rising ? b : a, {{-0.5F, false}, {0.5F, false}});
}

void Primitives::extend_strip(const Corner& corner) {
  Strip& strip = machine_.strip;
  if (strip.known < 2) {
    strip.corners[strip.known++] = corner;
    return;
  }
  triangle(strip.corners[0], strip.corners[1], corner, strip.odd);
  strip.corners = {strip.corners[1], corner};
  strip.odd = !strip.odd;
}

void Primitives::extend_fan(const Corner& corner) {
  Strip& fan = machine_.strip;
  if (fan.known == 2) triangle(fan.corners[0], fan.corners[1], corner);
  fan.known = std::min(fan.known + 1, 2);
  fan.corners[fan.known - 1] = corner;
}

void Primitives::smooth_point(const Corner& at) {
  ++machine_.counters.points;
  if (!is_finite(at)) return;
  const std::array square{moved(at, 1, -1, true), moved(at, -1, -1, true), moved(at, -1, 1, true),
                          moved(at, 1, 1, true)};
  for (size_t side = 0; side < square.size(); ++side) draw(at, square[side], square[(side + 1) % square.size()]);
}

void Primitives::smooth_line(const Corner& a, const Corner& b) {
  ++machine_.counters.lines;
  const bool rising = b.y < a.y;
  const float first = is_x_major(a, b) ? -1 : 1;
  ribbon(rising ? a : b, rising ? b : a, {{first, true}, {0, false}, {-first, true}});
}

void Primitives::smooth_edge(const Corner& a, const Corner& b, const Corner& opposite) {
  // Whether moving along the minor axis by +1 goes to the side that the triangle is on.
  const bool clockwise = signed_area(a, b, opposite) > 0;
  const bool inward = clockwise == (is_x_major(a, b) ? b.x > a.x : b.y < a.y);
  ribbon(a, b, {{inward ? -1.0F : 1.0F, true}, {0, false}});
}

}  // namespace glidetrace
