#pragma once

#include "inspector/model/inspection.h"

namespace glidetrace::inspector {

// What the trace is or what went wrong, and work that is under way. `second` may be null.
void draw_status_bar(Inspection& trace, Inspection* second);

}  // namespace glidetrace::inspector
