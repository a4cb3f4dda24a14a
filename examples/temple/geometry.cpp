#include "geometry.h"

#include <glide.h>

#include <algorithm>
#include <cstddef>

namespace temple {
namespace {

constexpr float kFocalLength = 520;

struct Vertex {
  float x, y, q;
  float r, g, b, a;
  float s0, t0, s1, t1;
};

Point between(const Point& a, const Point& b, float share) {
  return {mix(a.position, b.position, share), mix(a.texture, b.texture, share), mix(a.light_map, b.light_map, share),
          mix(a.color, b.color, share), a.alpha + (b.alpha - a.alpha) * share};
}

// Keeps the part where dot(normal, position) >= offset.
std::vector<Point> clipped(const std::vector<Point>& polygon, Vec normal, float offset) {
  std::vector<Point> kept;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const Point& from = polygon[i];
    const Point& to = polygon[(i + 1) % polygon.size()];
    const float from_side = dot(normal, from.position) - offset;
    const float to_side = dot(normal, to.position) - offset;
    if (from_side >= 0) kept.push_back(from);
    if ((from_side >= 0) != (to_side >= 0)) kept.push_back(between(from, to, from_side / (from_side - to_side)));
  }
  return kept;
}

Vertex projected(const Point& point) {
  const float q = std::min(1 / point.position.z, 1.0F);
  const auto snapped = [](float value) { return std::round(value * 16) / 16; };
  // Iterated colours wrap, so they stay a little inside their range.
  const auto channel = [](float value) { return std::clamp(value * 255, 2.0F, 253.0F); };
  return {snapped(kWidth / 2.0F + kFocalLength * point.position.x * q),
          snapped(kHeight / 2.0F - kFocalLength * point.position.y * q),
          q,
          channel(point.color.x),
          channel(point.color.y),
          channel(point.color.z),
          channel(point.alpha),
          256 * point.texture.x * q,
          256 * point.texture.y * q,
          256 * point.light_map.x * q,
          256 * point.light_map.y * q};
}

}  // namespace

Camera::Camera(Vec eye, Vec target)
    : eye_(eye), forward_(unit(target - eye)), right_(unit(cross(forward_, {0, 1, 0}))), up_(cross(right_, forward_)) {}

Camera Camera::reflected() const {
  Camera mirrored = *this;
  for (Vec* each : {&mirrored.eye_, &mirrored.forward_, &mirrored.right_, &mirrored.up_}) each->y = -each->y;
  return mirrored;
}

void Camera::draw(std::vector<Point> polygon) const {
  for (Point& point : polygon) {
    const Vec offset = point.position - eye_;
    point.position = {dot(offset, right_), dot(offset, up_), dot(offset, forward_)};
  }
  constexpr float kAcross = kWidth / 2.0F / kFocalLength;
  constexpr float kDown = kHeight / 2.0F / kFocalLength;
  polygon = clipped(polygon, {0, 0, 1}, 1);
  for (const Vec side : {Vec{1, 0, kAcross}, Vec{-1, 0, kAcross}, Vec{0, 1, kDown}, Vec{0, -1, kDown}})
    polygon = clipped(polygon, side, 0);
  if (polygon.size() < 3) return;
  std::vector<Vertex> vertices(polygon.size());
  std::transform(polygon.begin(), polygon.end(), vertices.begin(), projected);
  grDrawVertexArrayContiguous(GR_POLYGON, static_cast<FxU32>(vertices.size()), vertices.data(), sizeof(Vertex));
}

void declare_vertex_layout() {
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, offsetof(Vertex, q), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_RGB, offsetof(Vertex, r), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_A, offsetof(Vertex, a), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, s0), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST1, offsetof(Vertex, s1), GR_PARAM_ENABLE);
}

}  // namespace temple
