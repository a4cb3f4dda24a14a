// Cuts a polygon into triangles.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "backend/scan/point.h"

namespace glidetrace::scan {

using CornerNumbers = std::array<size_t, 3>;

// It is false for some that cross themselves, and true for others.
bool is_convex(std::span<const Point> corners);

// Each has its corners in the polygon's order. They cover it exactly, unless it crosses itself.
void triangulate(std::span<const Point> corners, std::vector<CornerNumbers>& triangles);

}  // namespace glidetrace::scan
