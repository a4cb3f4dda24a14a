// Where two colour buffers of one size differ.
#pragma once

#include <vector>

#include "backend/surface.h"

namespace glidetrace {

struct MismatchedPixel {
  int x = 0;
  int y = 0;
  uint32_t a = 0;  // as stored
  uint32_t b = 0;
  int distance = 0;  // in the channel that differs most, out of 255
};

using Mismatch = std::vector<MismatchedPixel>;  // row by row, from the top

// The pixels whose distance is more than `tolerance`.
Mismatch find_mismatch(const Surface& a, const Surface& b, int tolerance);

// Both need a pixel.
Rect bounds_of(const Mismatch& mismatch);
const MismatchedPixel& worst_of(const Mismatch& mismatch);

}  // namespace glidetrace
