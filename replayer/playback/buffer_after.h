#pragma once

#include "backend/gpu.h"

namespace glidetrace {

// The colour buffer that a call is about: the screen at the end of a frame, and otherwise the one being drawn to.
inline SurfaceName buffer_after(const GpuState& state, const Call& call) {
  if (call.ends_frame || call.changes_screen || call.kind() == Kind::kSwap) return SurfaceName::kFront;
  return call.kind() == Kind::kLfb ? SurfaceName::kBack : state.drawn_to();
}

// The alphas that go with a colour buffer: its own, unless it has none or an alpha buffer is in use. `get` gives a
// surface.
template <class Get>
Surface alphas_of(const GpuState& state, SurfaceName color, Get get) {
  const BitField own = state.aux_holds() == SurfaceName::kAlpha ? BitField() : state.color_format().alpha;
  if (own.bits == 0) return get(SurfaceName::kAlpha);
  const Surface surface = get(color);
  return surface.part(surface.format().alpha);
}

}  // namespace glidetrace
