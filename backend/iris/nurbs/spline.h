// A B-spline of two parameters, s and t. A curve is one that t does not change.
#pragma once

#include <array>
#include <vector>

#include "format/base/archive.h"

namespace glidetrace::iris {

constexpr size_t kMaxSplineOrder = 8;

using SurfacePlace = std::array<double, 2>;  // s and t

// They never decrease, there are at least twice as many as the order, and the domain is not empty.
struct KnotSequence {
  size_t order = 1;
  std::vector<double> values{0, 1};

  size_t point_count() const { return values.size() - order; }
  double start() const { return values[order - 1]; }
  double end() const { return values[point_count()]; }
  // The first of the `order` control points that count at a parameter.
  size_t first_point_at(double parameter) const;
  // Whether the slope may jump there.
  bool has_crease_at(double parameter) const;

  void archive(Archive& archive) { archive(order, values); }
};

struct Spline {
  using Coordinates = std::array<double, 4>;
  struct Point {
    Coordinates weighted{};
    double weight = 1;
  };
  struct Value {
    Coordinates at{};
    std::array<Coordinates, 2> slopes{};  // along s and t
  };

  std::array<KnotSequence, 2> knots;
  std::vector<Point> points;  // with t running fastest; none if the program has not given this spline

  const Point& point(size_t s, size_t t) const { return points[s * knots[1].point_count() + t]; }
  // Beyond the domain, it is as at the edge.
  Value evaluate(const SurfacePlace& place) const;

  void archive(Archive& archive) { archive(knots[0], knots[1], points); }
};

struct TrimmedSurface {
  Spline shape;
  Spline color;
  Spline texture;
  std::vector<std::vector<Spline>> loops;  // each of curves, head to tail

  void archive(Archive& archive) { archive(shape, color, texture, loops); }
};

}  // namespace glidetrace::iris
