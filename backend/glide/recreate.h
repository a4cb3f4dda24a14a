// A machine as calls: made on any Glide that has just started, they bring it to the same state.
#pragma once

#include "backend/glide/machine.h"
#include "format/glide/functions.h"

namespace glidetrace {

// All of it: the window, its buffers, texture memory and the state. The calls are marked as synthetic.
void recreate_machine(const Machine& machine, const CallSink& sink);

// grSstWinOpenExt, or grSstWinOpen.
Call opening_call(Api api, const Window& window, bool with_format);

// What grGlideSetState and grGlideSetVertexLayout would do to `machine`.
void recreate_state(const Machine& machine, const GlideState& wanted, const CallSink& sink);
void recreate_layout(const VertexLayout& layout, const CallSink& sink);

}  // namespace glidetrace
