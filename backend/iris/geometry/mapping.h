// Between object, clip and window coordinates.
#pragma once

#include <optional>

#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

// Whole numbers are the centres of pixels, and y runs up. `w` has to be above 0.
std::array<double, 3> to_window(const Machine& machine, const Vector4& clip);
// The way back, to where the viewport runs from -1 to 1.
std::array<float, 2> to_unit_square(const Modes& modes, int x, int y);
// What lsetdepth and the ranges of depth cueing mean by a z.
double mapped_z(const Machine& machine, int32_t z);

// Whether a call of bbox2 ends its object.
bool is_pruned(const Machine& machine, const Call& box);
// For mapw: the object coordinates of a window's point on the near and on the far plane. None if there is no window, or
// its matrices are singular.
std::optional<std::array<Vector3, 2>> unproject(const Machine& machine, int x, int y);

}  // namespace glidetrace::iris
