#pragma once

namespace glidetrace::inspector {

// Lists the keys, and what the mouse does.
void draw_help_window(bool& is_open);

}  // namespace glidetrace::inspector
