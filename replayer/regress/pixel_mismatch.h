// Where two colour buffers of one size differ.
#pragma once

#include <vector>

#include "backend/voodoo/memory/frame_buffers.h"

namespace glidetrace {

struct MismatchedPixel {
  int x = 0;
  int y = 0;
  uint16_t a = 0;
  uint16_t b = 0;

  // In the channel that differs most, out of 255.
  int distance() const;
};

using Mismatch = std::vector<MismatchedPixel>;  // row by row, from the top

// The pixels whose distance is more than `tolerance`.
Mismatch find_mismatch(const PixelBuffer& a, const PixelBuffer& b, int tolerance);

// Both need a pixel.
Rect bounds_of(const Mismatch& mismatch);
const MismatchedPixel& worst_of(const Mismatch& mismatch);

}  // namespace glidetrace
