#include "backend/iris/nurbs/spline.h"

#include <algorithm>
#include <utility>

#include "backend/iris/linear.h"

namespace glidetrace::iris {
namespace {

// The basis functions that are not zero at a parameter.
struct SplineBasis {
  size_t first = 0;
  std::array<double, kMaxSplineOrder> values{1};
  std::array<double, kMaxSplineOrder> slopes{};
};

// The recurrence of Cox and de Boor. Each step shares a function out between two of the next degree.
SplineBasis basis_at(const KnotSequence& knots, double parameter) {
  parameter = within(parameter, knots.start(), knots.end());
  SplineBasis basis{.first = knots.first_point_at(parameter)};
  const size_t span = basis.first + knots.order - 1;
  for (size_t degree = 1; degree < knots.order; ++degree) {
    const auto lower = std::exchange(basis.values, {});
    basis.slopes = {};
    for (size_t i = 0; i < degree; ++i) {
      const double from = knots.values[span + 1 + i - degree];
      const double width = knots.values[span + 1 + i] - from;
      const double share = (parameter - from) / width;
      const double slope = static_cast<double>(degree) * lower[i] / width;
      basis.values[i] += lower[i] * (1 - share);
      basis.values[i + 1] += lower[i] * share;
      basis.slopes[i] -= slope;
      basis.slopes[i + 1] += slope;
    }
  }
  return basis;
}

void add_share(Spline::Point& sum, const Spline::Point& point, double share) {
  for (size_t i = 0; i < sum.weighted.size(); ++i) sum.weighted[i] += point.weighted[i] * share;
  sum.weight += point.weight * share;
}

}  // namespace

size_t KnotSequence::first_point_at(double parameter) const {
  const auto after = parameter < end() ? std::ranges::upper_bound(values, std::max(parameter, start()))
                                       : std::ranges::lower_bound(values, end());
  return static_cast<size_t>(after - values.begin()) - order;
}

bool KnotSequence::has_crease_at(double parameter) const {
  const auto [first, last] = std::equal_range(values.begin(), values.end(), parameter);
  return parameter > start() && parameter < end() && size_t(last - first) >= std::max<size_t>(order - 1, 1);
}

Spline::Value Spline::evaluate(const SurfacePlace& place) const {
  constexpr Point kNothing{.weight = 0};
  const SplineBasis in_s = basis_at(knots[0], place[0]);
  const SplineBasis in_t = basis_at(knots[1], place[1]);
  Point sum = kNothing;
  std::array slopes{kNothing, kNothing};
  for (size_t s = 0; s < knots[0].order; ++s) {
    Point row = kNothing;
    Point row_slope = kNothing;
    for (size_t t = 0; t < knots[1].order; ++t) {
      const Point& control = point(in_s.first + s, in_t.first + t);
      add_share(row, control, in_t.values[t]);
      add_share(row_slope, control, in_t.slopes[t]);
    }
    add_share(sum, row, in_s.values[s]);
    add_share(slopes[0], row, in_s.slopes[s]);
    add_share(slopes[1], row_slope, in_s.values[s]);
  }

  const double weight = sum.weight > 0 ? sum.weight : 1;
  Value value;
  for (size_t i = 0; i < value.at.size(); ++i) {
    value.at[i] = sum.weighted[i] / weight;
    for (size_t axis = 0; axis < 2; ++axis) {
      value.slopes[axis][i] = (slopes[axis].weighted[i] - value.at[i] * slopes[axis].weight) / weight;
    }
  }
  return value;
}

}  // namespace glidetrace::iris
