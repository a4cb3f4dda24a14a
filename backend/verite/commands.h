// The commands that change the memory.
#pragma once

#include "backend/verite/painter.h"

namespace glidetrace::redline {

// Of a vertex that has nothing but X and Y.
Values default_values(const Machine& machine);

// Those of Kind::kDraw.
void draw_primitives(Machine& machine, Painter& painter, const Call& command);
// The rest. Their data is as long as their arguments say.
void run_blit(Machine& machine, Painter& painter, const Call& command);

}  // namespace glidetrace::redline
