// What outlives what. 3dfx's drivers keep their state in static memory, and neither grGlideInit, grSstWinClose nor
// grGlideShutdown touches it. grSstWinOpen sets most of it; this is the rest.
#pragma once

#include "backend/glide/state/glide_state.h"

namespace glidetrace {

template <class State>
void keep_setters_that_outlive_opening(const State& before, State& state) {
  State::for_each([&](auto member) {
    if ((state.*member).kOpening == Opening::kKept) state.*member = before.*member;
  });
}

// The defaults, with all of `before` that grSstWinOpen leaves in the driver or in a register of the chip.
inline GlideState state_that_outlives_opening(Api api, const GlideState& before) {
  GlideState state;
  keep_setters_that_outlive_opening(before, state);
  for (size_t tmu = 0; tmu < state.tmus.size(); ++tmu)
    keep_setters_that_outlive_opening(before.tmus[tmu], state.tmus[tmu]);
  state.layout = before.layout;
  state.stw_hints = before.stw_hints;
  state.antialiasing = before.antialiasing;
  state.texture_uma = before.texture_uma;
  // Glide 2 has this only in a register that it clears. Glide 3 also keeps the argument, and applies it again.
  if (api == Api::kGlide3) state.grAlphaControlsITRGBLighting = before.grAlphaControlsITRGBLighting;
  return state;
}

}  // namespace glidetrace
