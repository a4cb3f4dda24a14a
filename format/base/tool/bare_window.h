// Drivers on Windows draw into a window of the title's, whose messages have to be served. Elsewhere they open their
// own.
#pragma once

#include <cstdint>

namespace glidetrace {

// The handle of the one window, which now has this size inside. Closing it ends the process.
uintptr_t bare_window(int width, int height);
void serve_bare_window();

}  // namespace glidetrace
