#pragma once

#include "backend/gpu.h"

namespace glidetrace {

// The colour buffer that a call is about: the screen at the end of a frame, and otherwise the one being drawn to.
inline SurfaceName buffer_after(const GpuState& state, const Call& call) {
  if (call.ends_frame || call.changes_screen || call.kind() == Kind::kSwap) return SurfaceName::kFront;
  return call.kind() == Kind::kLfb ? SurfaceName::kBack : state.drawn_to();
}

}  // namespace glidetrace
