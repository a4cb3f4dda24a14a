// Ctrl-C, and the other ways to ask a program to end.
#pragma once

#include "format/base/text.h"

namespace glidetrace {

// From now on they call this, as a signal handler, before they end the process.
void clean_up_at_interrupt(void (*clean_up)());

// Such a handler may call it.
void remove_at_interrupt(const Path::value_type* file);

}  // namespace glidetrace
