#pragma once

#include "backend/glide/machine.h"
#include "format/call.h"

namespace glidetrace {

// The colour buffer that a call is about: the screen at the end of a frame, and otherwise the one being drawn to.
inline BufferName buffer_after(const Machine& machine, const Call& call) {
  if (call.ends_frame || call.changes_screen || call.kind() == Kind::kSwap) return BufferName::kFront;
  return call.kind() == Kind::kLfb                                   ? BufferName::kBack
         : machine.state.grRenderBuffer.buffer == BufferName::kFront ? BufferName::kFront
                                                                     : BufferName::kBack;
}

}  // namespace glidetrace
