#include "backend/iris/nurbs/sampling.h"

#include <algorithm>
#include <numeric>

namespace glidetrace::iris {
namespace {

constexpr int kMostRefinements = 4;
// Steps are not equally long, so a little more than the longest asks for saves another round.
constexpr double kRefinementMargin = 1.05;
constexpr double kLargestCoordinate = 1e30;

// Measures on the screen, in steps. A step is half the tolerance, so that the diagonal of a cell is within it.
class StepRuler {
 public:
  StepRuler(const Spline& shape, const SurfaceView& view)
      : shape_(shape),
        view_(view),
        step_(within<double>(view.properties[size_t(NurbsProperty::kN_PIXEL_TOLERANCE)], 1, kLargestCoordinate) / 2) {}

  Vector4 project(const SurfacePlace& place) const { return as_position(shape_.evaluate(place).at) * view_.to_clip; }

  // What cannot be seen has no length, and nothing is longer than the way across the viewport.
  double steps_between(const Vector4& a, const Vector4& b) const {
    if ((sides_passed(a) & sides_passed(b)) != 0) return 0;
    const double width = view_.viewport.width;
    const double height = view_.viewport.height;
    const double most = std::sqrt(width * width + height * height);
    if (!(a[3] > 0 && b[3] > 0)) return a[3] > 0 || b[3] > 0 ? most / step_ : 0;
    const double x = (a[0] / a[3] - b[0] / b[3]) * width / 2;
    const double y = (a[1] / a[3] - b[1] / b[3]) * height / 2;
    return within(std::sqrt(x * x + y * y), 0.0, most) / step_;
  }

 private:
  const Spline& shape_;
  const SurfaceView& view_;
  double step_;
};

// The spans of one parameter, each in equal steps.
struct Division {
  std::vector<double> breaks;
  std::vector<size_t> steps;

  std::vector<double> lines() const {
    std::vector<double> all;
    for (size_t span = 0; span < steps.size(); ++span) {
      for (size_t i = 0; i < steps[span]; ++i) {
        all.push_back(std::lerp(breaks[span], breaks[span + 1], double(i) / double(steps[span])));
      }
    }
    all.push_back(breaks.back());
    return all;
  }

  void keep_within_limit() {
    const size_t sum = std::reduce(steps.begin(), steps.end());
    if (sum <= kMaxGridSteps) return;
    for (size_t& each : steps) each = std::max<size_t>(each * kMaxGridSteps / sum, 1);
  }

  // From the length of each present step. Returns whether anything has changed.
  bool refine(std::span<const double> lengths) {
    const std::vector<size_t> before = steps;
    for (size_t& each : steps) {
      const double longest = std::ranges::max(lengths.first(each));
      lengths = lengths.subspan(each);
      if (longest > 1)
        each = size_t(std::min(std::ceil(double(each) * longest * kRefinementMargin), 1.0 * kMaxGridSteps));
    }
    keep_within_limit();
    return steps != before;
  }
};

// The first of the splines has the domain.
Division division_at_knots(std::initializer_list<const Spline*> splines, size_t axis) {
  const KnotSequence& domain = (*splines.begin())->knots[axis];
  Division division;
  size_t degree = 1;
  for (const Spline* spline : splines) {
    if (spline->points.empty()) continue;
    degree = std::max(degree, spline->knots[axis].order - 1);
    for (const double knot : spline->knots[axis].values) {
      division.breaks.push_back(within(knot, domain.start(), domain.end()));
    }
  }
  std::ranges::sort(division.breaks);
  division.breaks.erase(std::unique(division.breaks.begin(), division.breaks.end()), division.breaks.end());
  division.steps.assign(division.breaks.size() - 1, degree);
  return division;
}

// For each step of the grid, along s and along t, the longest edge.
std::array<std::vector<double>, 2> longest_edges(const DomainGrid& grid, const StepRuler& ruler) {
  std::array longest{std::vector<double>(grid[0].size() - 1), std::vector<double>(grid[1].size() - 1)};
  std::vector<Vector4> column(grid[1].size());
  for (size_t s = 0; s < grid[0].size(); ++s) {
    for (size_t t = 0; t < grid[1].size(); ++t) {
      const Vector4 clip = ruler.project({grid[0][s], grid[1][t]});
      if (s > 0) longest[0][s - 1] = std::max(longest[0][s - 1], ruler.steps_between(column[t], clip));
      if (t > 0) longest[1][t - 1] = std::max(longest[1][t - 1], ruler.steps_between(column[t - 1], clip));
      column[t] = clip;
    }
  }
  return longest;
}

SurfacePlace place_on(const Spline& curve, double parameter) {
  const Spline::Coordinates at = curve.evaluate({parameter, 0}).at;
  return {within(at[0], -kLargestCoordinate, kLargestCoordinate),
          within(at[1], -kLargestCoordinate, kLargestCoordinate)};
}

void add_to_loop(const Spline& curve, const StepRuler& ruler, TrimLoop& loop) {
  Division division = division_at_knots({&curve}, 0);
  for (size_t span = 0; span < division.steps.size() && curve.knots[0].order > 2; ++span) {
    const auto sample = [&](size_t i) {
      const double share = double(i) / kLeastTrimCurveSteps;
      return ruler.project(place_on(curve, std::lerp(division.breaks[span], division.breaks[span + 1], share)));
    };
    double length = 0;
    for (size_t i = 0; i < kLeastTrimCurveSteps; ++i) length += ruler.steps_between(sample(i), sample(i + 1));
    division.steps[span] = size_t(within<double>(std::ceil(length), kLeastTrimCurveSteps, kMostTrimCurveSteps));
  }
  for (const double parameter : division.lines()) loop.push_back(place_on(curve, parameter));
}

}  // namespace

Vector4 as_floats(const Spline::Coordinates& coordinates) {
  Vector4 floats;
  std::ranges::transform(coordinates, floats.begin(), [](double each) {
    return static_cast<float>(within(each, -kLargestCoordinate, kLargestCoordinate));
  });
  return floats;
}

unsigned sides_passed(const Vector4& clip) {
  return unsigned(clip[0] < -clip[3]) | unsigned(clip[0] > clip[3]) << 1 | unsigned(clip[1] < -clip[3]) << 2 |
         unsigned(clip[1] > clip[3]) << 3;
}

DomainGrid grid_for(const TrimmedSurface& surface, const SurfaceView& view) {
  const StepRuler ruler(surface.shape, view);
  std::array<Division, 2> divisions;
  for (size_t axis = 0; axis < 2; ++axis) {
    divisions[axis] = division_at_knots({&surface.shape, &surface.color, &surface.texture}, axis);
    divisions[axis].keep_within_limit();
  }
  for (int round = 0; round < kMostRefinements; ++round) {
    const std::array longest = longest_edges({divisions[0].lines(), divisions[1].lines()}, ruler);
    const std::array has_changed{divisions[0].refine(longest[0]), divisions[1].refine(longest[1])};
    if (!has_changed[0] && !has_changed[1]) break;
  }
  DomainGrid grid{divisions[0].lines(), divisions[1].lines()};
  for (std::vector<double>& lines : grid) lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
  return grid;
}

std::vector<TrimLoop> loops_for(const TrimmedSurface& surface, const SurfaceView& view) {
  const StepRuler ruler(surface.shape, view);
  std::vector<TrimLoop> loops;
  for (const std::vector<Spline>& curves : surface.loops) {
    TrimLoop& loop = loops.emplace_back();
    for (const Spline& curve : curves) add_to_loop(curve, ruler, loop);
  }
  return loops;
}

}  // namespace glidetrace::iris
