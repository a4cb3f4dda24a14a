// Where a triangle was before its projection.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "backend/watcher.h"

namespace glidetrace {

// As EyePlace has it.
using Frustum = std::array<float, 4>;

// Undoes the projection, for a camera that sees 90 degrees across. x runs right, y up, and z toward the viewer.
inline std::array<float, 3> unprojected(ScreenPosition position, float distance, Size screen) {
  const float half_width = static_cast<float>(screen.width) / 2;
  return {(position.x - half_width) / half_width * distance,
          (static_cast<float>(screen.height) / 2 - position.y) / half_width * distance, -distance};
}

// The true one if the API knows the title's matrices.
inline std::array<float, 3> eye_position(const WatchedTriangle& triangle, size_t corner, Size screen) {
  const std::optional<EyePlace> place = triangle.eye_place(corner);
  return place ? place->position : unprojected(triangle.position(corner), triangle.distance(corner), screen);
}

// None unless the API knows it, and it is a pyramid.
inline std::optional<Frustum> frustum_of(const WatchedTriangle& triangle) {
  const std::optional<EyePlace> place = triangle.eye_place(0);
  const auto is_span = [](float low, float high) {
    return std::abs(high - low) > 1e-6F && std::abs(high - low) < 1e6F;
  };
  if (!place || !is_span(place->frustum[0], place->frustum[1]) || !is_span(place->frustum[2], place->frustum[3]))
    return std::nullopt;
  return place->frustum;
}

// As text and instruments are, which titles draw with a projection of their own.
inline bool is_parallel_to_screen(const WatchedTriangle& triangle) {
  return triangle.distance(0) == triangle.distance(1) && triangle.distance(0) == triangle.distance(2);
}

// Finds the frustum of a frame's scene: that of the most triangles with some depth to them, or else of the most.
class FrustumCount {
 public:
  void add(const Frustum& frustum, const WatchedTriangle& triangle) {
    auto& [with_depth, all] = counts_[frustum];
    with_depth += is_parallel_to_screen(triangle) ? 0 : 1;
    ++all;
  }

  std::optional<Frustum> of_scene() const {
    const auto most = std::ranges::max_element(counts_, {}, [](const auto& each) { return each.second; });
    return most != counts_.end() ? std::optional(most->first) : std::nullopt;
  }

 private:
  std::map<Frustum, std::pair<size_t, size_t>> counts_;
};

}  // namespace glidetrace
