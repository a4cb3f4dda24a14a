// Anti-aliasing by several samples a pixel. The chip draws a triangle once for each, a little to one side.
#pragma once

#include <array>

#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/corner.h"

namespace glidetrace {

constexpr int kMaxSamples = 8;

// Calls draw(a, b, c, sample) for each that the pipeline writes.
template <class Draw>
void for_each_sample(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c, Draw draw) {
  // In sixteenths of a pixel: the one, two, four and eight. No two of a set share a row or a column.
  static constexpr std::array<std::array<int, 2>, 2 * kMaxSamples - 1> kOffsets{{{0, 0},
                                                                                 {-4, -4},
                                                                                 {4, 4},
                                                                                 {-2, -6},
                                                                                 {6, -2},
                                                                                 {-6, 2},
                                                                                 {2, 6},
                                                                                 {1, -3},
                                                                                 {-1, 3},
                                                                                 {5, 1},
                                                                                 {-3, -5},
                                                                                 {-5, 5},
                                                                                 {-7, -1},
                                                                                 {3, 7},
                                                                                 {7, -7}}};
  for (int sample = 0; sample < p.samples; ++sample) {
    const std::array<int, 2>& offset = kOffsets[p.samples - 1 + sample];
    const auto moved = [&](Corner corner) {
      corner.x += static_cast<float>(offset[0]) / 16;
      corner.y += static_cast<float>(offset[1]) / 16;
      return corner;
    };
    if ((p.sample_mask >> sample & 1) != 0) draw(moved(a), moved(b), moved(c), sample);
  }
}

}  // namespace glidetrace
