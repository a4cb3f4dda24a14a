// The triangles that go through both Glide and llvmpipe, and the clock that times them.
#pragma once

#include <functional>

#include "tests/conformance/client/world.h"

namespace title {

// 2 * cells * cells shaded triangles that nearly fill the screen.
Batch waving_mesh(int cells, int frame);

// 20,000 triangles of about 12 pixels, so that set-up and the cost of a call count most.
Batches tiny_frame(int frame);

struct Workload {
  std::function<Batches(int frame)> make;
  std::function<void(const Batches&)> draw;
  std::function<void()> wait;  // until all is drawn
};

// Prints the number of triangles, and the seconds spent in `draw` and `wait`.
void time_frames(const Workload& workload, int frames);

}  // namespace title
