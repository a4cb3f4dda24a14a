// What Glide's state comes to in the chip.
#pragma once

#include "backend/glide/machine.h"
#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

// In quarters of a level, as six bits.
int lod_bias_register(float bias);

// `state` need not be the machine's own.
Pipeline derive_pipeline(const Machine& machine, const GlideState& state);

}  // namespace glidetrace
