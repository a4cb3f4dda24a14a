// How a Linux program, and all that it starts, comes to load our libraries. The hooks are in interceptor/hooks.
#pragma once

#include "format/base/tool/process.h"

namespace glidetrace {

// Throws Error if the loader cannot be given a name for our folder.
void add_loader_hooks(Launch& launch);

}  // namespace glidetrace
