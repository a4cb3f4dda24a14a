#pragma once

#include "backend/glide/calls/context.h"
#include "backend/voodoo/memory/lfb_format.h"
#include "backend/voodoo/pixel/pixel.h"

namespace glidetrace {

// Takes pixels as they would be stored through a write lock's pointer.
class LfbWriter {
 public:
  LfbWriter(const Context& context, const Lock& lock);

  // x and y are as the pointer sees them. What is off the screen is dropped.
  void write(int x, int y, Bytes pixels);

 private:
  void write_sample(const LfbPixel& pixel, int x, int row, int sample);

  Machine& machine_;
  const PixelWatch* watch_;
  Lock lock_;
  LfbFormat format_;
  Pipeline pipeline_;
  Target target_;
  PixelBuffer* own_ = nullptr;  // the one that is locked
};

}  // namespace glidetrace
