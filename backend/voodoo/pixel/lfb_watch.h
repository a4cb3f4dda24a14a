#pragma once

#include <functional>

#include "backend/voodoo/memory/frame_buffers.h"
#include "backend/voodoo/pixel/pixel.h"

namespace glidetrace {

// Is told of each LFB write to one pixel of the screen. `pipeline` is null for a write that goes round it.
struct LfbWatch {
  int x;
  int y;
  std::function<void(const PixelBuffer& buffer, Stored before, const PixelStory& story, const Pipeline* pipeline)> tell;
};

}  // namespace glidetrace
