// guMPDrawTriangle: two textures combined with one TMU, in two or three passes.
#pragma once

#include "backend/glide/calls/context.h"

namespace glidetrace {

void draw_multipass_triangle(const Context& context, const Call& call);

// The fields of its vertices that the passes read.
FieldSet multipass_fields(const Machine& machine);

}  // namespace glidetrace
