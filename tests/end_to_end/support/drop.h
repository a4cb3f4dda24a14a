#pragma once

#include "format/base/text.h"

namespace glidetrace {

// Drags a file onto a window by the XDND protocol, and returns when that has taken it. Throws Error.
void drop_on_window(const std::string& display, uint32_t window, const Path& file);

}  // namespace glidetrace
