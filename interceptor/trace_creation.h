#pragma once

#include "format/base/file.h"

namespace glidetrace {

// Takes the first of the path's numbered names that is free, and tells `glidetrace trace`, if that started the title.
// Throws Error.
File create_trace(const Path& path);

}  // namespace glidetrace
