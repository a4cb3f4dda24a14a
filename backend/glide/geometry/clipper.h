#pragma once

#include <vector>

#include "backend/glide/state/glide_state.h"
#include "backend/voodoo/set_up/corner.h"

namespace glidetrace {

// Glide 2's geometric clipping, to the clip window as the title gave it. What is left is snapped to 1/16 of a pixel.
void clip_polygon(std::vector<Corner>& polygon, const GlideState& state);

}  // namespace glidetrace
