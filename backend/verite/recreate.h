// Synthetic calls that bring a Verite to a state.
#pragma once

#include "backend/verite/machine.h"

namespace glidetrace::redline {

void recreate_registers(Registers from, const Registers& to, const CallSink& sink);
// A write of these rows. The bytes start at their base.
void recreate_block(Function write, const Block& block, Bytes bytes, const CallSink& sink);
// The record of V_CreateBufferGroup or V_PointBufferGroup.
Call call_that_makes(uint32_t number, const Group& group);

}  // namespace glidetrace::redline
