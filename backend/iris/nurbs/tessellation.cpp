#include "backend/iris/nurbs/tessellation.h"

#include <algorithm>

#include "backend/iris/nurbs/sampling.h"

namespace glidetrace::iris {
namespace {

constexpr double kWidestGapInLoop = 1e-6;
// At a crease or a pole, a corner has the normal from this share of the way to the middle of its triangle.
constexpr double kStepInward = 1e-4;
// Slopes whose cross product is so much less than their squares span no plane.
constexpr double kLeastSpread = 1e-10;

bool is_closed(const std::vector<Spline>& loop) {
  for (size_t i = 0; i < loop.size(); ++i) {
    const Spline& next = loop[(i + 1) % loop.size()];
    const Spline::Coordinates end = loop[i].evaluate({loop[i].knots[0].end(), 0}).at;
    const Spline::Coordinates start = next.evaluate({next.knots[0].start(), 0}).at;
    if (std::max(std::abs(end[0] - start[0]), std::abs(end[1] - start[1])) > kWidestGapInLoop) return false;
  }
  return true;
}

// Zeros if there is none.
Vector3 normal_of(const Spline::Value& value) {
  const auto& [a, b] = value.slopes;
  const auto square = [](const Spline::Coordinates& v) { return v[0] * v[0] + v[1] * v[1] + v[2] * v[2]; };
  Spline::Coordinates normal{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
  const double length = std::sqrt(square(normal));
  if (!(length > kLeastSpread * (square(a) + square(b)) && std::isfinite(length))) return {};
  for (double& each : normal) each /= length;
  return first_three(as_floats(normal));
}

class SurfaceDrawer {
 public:
  SurfaceDrawer(const TrimmedSurface& surface, const SurfaceView& view, const SurfaceSink& sink)
      : surface_(surface), shape_(surface.shape), view_(view), sink_(sink) {}

  void draw(const TrimmedDomain& domain) {
    std::vector<SurfacePoint> points;
    points.reserve(domain.corners.size());
    for (const SurfacePlace& place : domain.corners) points.push_back(point_at(place));

    for (const auto& corners : domain.triangles) {
      const std::array places{domain.corners[corners[0]], domain.corners[corners[1]], domain.corners[corners[2]]};
      const SurfacePlace middle{(places[0][0] + places[1][0] + places[2][0]) / 3,
                                (places[0][1] + places[1][1] + places[2][1]) / 3};
      if (is_culled(middle)) continue;
      std::array triangle{points[corners[0]], points[corners[1]], points[corners[2]]};
      for (size_t i = 0; i < 3; ++i) mend_normal(places[i], middle, triangle[i].normal);
      draw_triangle(triangle, places);
    }

    if (!shows(NurbsDisplay::kN_OUTLINE_PATCH)) return;
    for (const auto& [from, to] : domain.cuts) {
      if (!is_culled(from) && !is_on_knot(from, to, 0) && !is_on_knot(from, to, 1)) {
        sink_(std::array{point_at(from), point_at(to)});
      }
    }
  }

 private:
  bool shows(NurbsDisplay display) const {
    return view_.properties[size_t(NurbsProperty::kN_DISPLAY)] == float(display);
  }

  SurfacePoint point_at(const SurfacePlace& place) const {
    const Spline::Value value = shape_.evaluate(place);
    SurfacePoint point{as_position(value.at), normal_of(value)};
    if (!surface_.color.points.empty()) point.color = as_floats(surface_.color.evaluate(place).at);
    if (!surface_.texture.points.empty()) {
      const Vector4 in_texture = as_floats(surface_.texture.evaluate(place).at);
      point.texture_place = {in_texture[0], in_texture[1]};
    }
    return point;
  }

  void mend_normal(const SurfacePlace& place, const SurfacePlace& middle, Vector3& normal) const {
    if (normal == Vector3{} || shape_.knots[0].has_crease_at(place[0]) || shape_.knots[1].has_crease_at(place[1])) {
      normal = normal_of(
          shape_.evaluate({std::lerp(place[0], middle[0], kStepInward), std::lerp(place[1], middle[1], kStepInward)}));
    }
  }

  // A patch lies within the hull of its control points.
  bool is_culled(const SurfacePlace& place) const {
    if (view_.properties[size_t(NurbsProperty::kN_CULLING)] == 0) return false;
    const std::array first{shape_.knots[0].first_point_at(place[0]), shape_.knots[1].first_point_at(place[1])};
    unsigned passed_by_all = ~0U;
    for (size_t s = 0; s < shape_.knots[0].order && passed_by_all != 0; ++s) {
      for (size_t t = 0; t < shape_.knots[1].order; ++t) {
        const Spline::Point& control = shape_.point(first[0] + s, first[1] + t);
        passed_by_all &= sides_passed(as_position(control.weighted, control.weight) * view_.to_clip);
      }
    }
    return passed_by_all != 0;
  }

  bool is_on_knot(const SurfacePlace& from, const SurfacePlace& to, size_t axis) const {
    return from[axis] == to[axis] && std::ranges::binary_search(shape_.knots[axis].values, from[axis]);
  }

  void draw_triangle(const std::array<SurfacePoint, 3>& triangle, const std::array<SurfacePlace, 3>& places) const {
    const bool shows_patches = shows(NurbsDisplay::kN_OUTLINE_PATCH);
    if (!shows_patches && !shows(NurbsDisplay::kN_OUTLINE_POLY)) return sink_(triangle);
    for (size_t i = 0; i < 3; ++i) {
      const size_t next = (i + 1) % 3;
      if (!shows_patches || is_on_knot(places[i], places[next], 0) || is_on_knot(places[i], places[next], 1)) {
        sink_(std::array{triangle[i], triangle[next]});
      }
    }
  }

  const TrimmedSurface& surface_;
  const Spline& shape_;
  const SurfaceView& view_;
  const SurfaceSink& sink_;
};

}  // namespace

void tessellate(const TrimmedSurface& surface, const SurfaceView& view, Misuses& misuses, const SurfaceSink& sink) {
  const std::optional<TrimmedDomain> domain = trim(grid_for(surface, view), loops_for(surface, view));
  if (!domain) {
    return misuses.add(
        Misuse::kBeyondLimit,
        "the surface is not drawn: its trimming takes more than {} pieces or {} steps. Use simpler loops "
        "or a greater N_PIXEL_TOLERANCE",
        kMaxTrimmedPieces, kMaxTrimSteps);
  }
  const bool has_gap = !std::ranges::all_of(surface.loops, is_closed);
  if (has_gap) {
    misuses.add(Misuse::kBadSurface, "a trimming loop is not closed: each curve must end where the next one starts");
  } else if (domain->is_inconsistent) {
    misuses.add(
        Misuse::kBadSurface,
        "trimming loops cross, or one runs the wrong way: outer loops run counterclockwise, and holes clockwise");
  }
  if ((has_gap || domain->is_inconsistent) && view.properties[size_t(NurbsProperty::kN_ERRORCHECKING)] != 0) return;
  SurfaceDrawer(surface, view, sink).draw(*domain);
}

}  // namespace glidetrace::iris
