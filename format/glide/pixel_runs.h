// The data of lfbWrite: what a title stored through an LFB pointer, as runs of pixels in the lock's write mode.
#pragma once

#include <cstdint>

#include "format/base/bytes.h"

namespace glidetrace {

// Each run is this and then its pixels. x and y are as the pointer sees them.
struct PixelRun {
  uint16_t x;
  uint16_t y;
  uint16_t count;
};

// Calls visit(run, pixels) for each whole run.
template <class Visit>
void for_each_run(Bytes runs, size_t pixel_size, Visit visit) {
  while (runs.size() >= sizeof(PixelRun)) {
    const auto run = load<PixelRun>(runs.data());
    const size_t size = sizeof run + run.count * pixel_size;
    if (size > runs.size()) return;
    visit(run, runs.first(size).subspan(sizeof run));
    runs = runs.subspan(size);
  }
}

}  // namespace glidetrace
