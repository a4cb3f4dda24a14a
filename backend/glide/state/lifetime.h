// What outlives what. 3dfx's drivers keep their state in static memory, and neither grGlideInit, grSstWinClose nor
// grGlideShutdown touches it. grSstWinOpen sets most of it; this is the rest.
#pragma once

#include "backend/glide/state/glide_state.h"

namespace glidetrace {

// The defaults, with all of `before` that grSstWinOpen leaves in the driver or in a register of the chip.
inline GlideState state_that_outlives_opening(Api api, const GlideState& before) {
  GlideState state;
  state.layout = before.layout;
  state.stw_hints = before.stw_hints;
  state.depth_range = before.depth_range;
  state.antialiasing = before.antialiasing;
  state.flat_color = before.flat_color;
  state.chroma_range = before.chroma_range;
  state.chroma_colors = before.chroma_colors;
  state.chroma_match = before.chroma_match;
  state.stipple_mode = before.stipple_mode;
  state.stipple_pattern = before.stipple_pattern;
  // Glide 2 has this only in a register that it clears. Glide 3 also keeps the argument, and applies it again.
  state.alpha_controls_lighting = api == Api::kGlide3 && before.alpha_controls_lighting;
  for (size_t tmu = 0; tmu < state.tmus.size(); ++tmu) {
    state.tmus[tmu].chroma = before.tmus[tmu].chroma;
    state.tmus[tmu].chroma_colors = before.tmus[tmu].chroma_colors;
    state.tmus[tmu].chroma_match = before.tmus[tmu].chroma_match;
  }
  return state;
}

}  // namespace glidetrace
