// How finely a surface and its trimming curves are divided, to keep edges within N_PIXEL_TOLERANCE.
#pragma once

#include "backend/iris/nurbs/open_surface.h"
#include "backend/iris/nurbs/trim.h"

namespace glidetrace::iris {

// Along s and along t, apart from one for each span between knots.
constexpr size_t kMaxGridSteps = 256;
// For each span of a trimming curve that is not straight.
constexpr size_t kLeastTrimCurveSteps = 8;
constexpr size_t kMostTrimCurveSteps = 64;

Vector4 as_floats(const Spline::Coordinates& coordinates);
inline Vector4 as_position(Spline::Coordinates coordinates, double weight = 1) {
  coordinates[3] = weight;
  return as_floats(coordinates);
}

// A bit for each side of the viewport that a point in clip coordinates is beyond.
unsigned sides_passed(const Vector4& clip);

// It has a line at each knot of the shape, the colours and the texture places.
DomainGrid grid_for(const TrimmedSurface& surface, const SurfaceView& view);
std::vector<TrimLoop> loops_for(const TrimmedSurface& surface, const SurfaceView& view);

}  // namespace glidetrace::iris
