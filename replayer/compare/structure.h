// Where two pictures show different things, and not the same things drawn by two honest renderers. The method and its
// errors are in docs/regressions.md.
#pragma once

#include <vector>

#include "backend/picture.h"

namespace glidetrace {

// One for each pixel of two pictures of one size.
std::vector<bool> structural_differences(const Picture& a, const Picture& b);

}  // namespace glidetrace
