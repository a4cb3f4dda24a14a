// What a call writes through its pointers, between the title's memory and the bytes of an Answer.
#pragma once

#include "backend/glide/machine.h"
#include "format/glide/abi.h"
#include "format/glide/functions.h"

namespace glidetrace {

// No output of this call is longer.
size_t output_size_bound(const Machine& machine, const Call& call);

// To the title. Returns the part of `output` that it had pointers for.
Bytes deliver_output(const Machine& machine, const Call& call, const Slots& slots, Bytes output);

// From the title, after a real driver has returned `returned`.
void collect_output(const Machine& machine, const Call& call, const Slots& slots, Slot returned, Buffer& output);

}  // namespace glidetrace
