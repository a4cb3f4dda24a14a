#pragma once

namespace glidetrace {

// Before GLFW ends. It unloads Windows' libraries for game controllers, and Wine's have threads that may still run.
void keep_input_libraries_loaded();

}  // namespace glidetrace
