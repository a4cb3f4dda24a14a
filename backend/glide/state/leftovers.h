// What earlier draws leave behind, and no call of Glide's can set. It is the data of carryOver.
#pragma once

#include "backend/glide/machine.h"

namespace glidetrace {

// Empty if the machine has none.
Buffer save_leftovers(const Machine& machine);
// Returns false, and changes nothing, unless the bytes are such.
bool load_leftovers(Bytes bytes, Machine& machine);

}  // namespace glidetrace
