// What trimming loops leave of a grid over a surface's domain, as triangles that meet corner to corner.
#pragma once

#include <cstdint>
#include <optional>

#include "backend/iris/nurbs/spline.h"

namespace glidetrace::iris {

constexpr size_t kMaxTrimmedPieces = 1 << 17;
constexpr size_t kMaxTrimSteps = 1 << 24;

// The values of s and of t at which there is a line. They increase, and there are at least two of each.
using DomainGrid = std::array<std::vector<double>, 2>;
// The last place joins the first. What lies to the left is kept.
using TrimLoop = std::vector<SurfacePlace>;

struct TrimmedDomain {
  std::vector<SurfacePlace> corners;
  std::vector<std::array<uint32_t, 3>> triangles;  // counterclockwise
  std::vector<std::array<SurfacePlace, 2>> cuts;   // the loops, as far as they are inside the domain
  bool is_inconsistent = false;                    // loops cross, or one runs the wrong way
};

// With no loops, all is kept. If the largest runs clockwise, so is all outside it. None if it is beyond the limits.
std::optional<TrimmedDomain> trim(const DomainGrid& grid, const std::vector<TrimLoop>& loops);

}  // namespace glidetrace::iris
