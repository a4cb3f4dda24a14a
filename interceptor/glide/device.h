// What runs the title's calls: the software Voodoo, or a real driver.
#pragma once

#include "backend/voodoo/memory/pixel_buffer.h"
#include "format/base/host.h"
#include "format/glide/abi.h"
#include "format/glide/functions.h"

namespace glidetrace {

struct Outcome {
  Slot returned = 0;  // to the title
  Answer answer;      // to the trace; its output lasts until the next call
};

class Device {
 public:
  virtual ~Device() = default;

  // Also writes the call's outputs to the title's memory, except for a GrLfbInfo.
  virtual Outcome run(const Call& call, const Slots& slots) = 0;

  // Only `area` need be right, and only in the first sample.
  virtual const PixelBuffer& read(BufferName name, const Rect& area) = 0;
};

// The export, or the function behind grGetProcAddress, that the title calls. It is in exports.cpp.
SharedLibrary::Proc entry_point(Function function);

}  // namespace glidetrace
