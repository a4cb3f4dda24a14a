#pragma once

#include "inspector/model/comparison.h"

namespace glidetrace::inspector {

// What the trace is or what went wrong, and work that is under way. `comparison` may be null.
void draw_status_bar(Inspection& trace, Comparison* comparison);

}  // namespace glidetrace::inspector
