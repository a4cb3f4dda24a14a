#pragma once

#include "format/base/host.h"

namespace glidetrace {

// Has the libraries that a title loads, and the programs that glidetrace runs. The layout is the same in a build folder
// and in an installation, wherever that is moved to.
inline Path own_library_folder() { return (program_path().parent_path() / "../lib/glidetrace").lexically_normal(); }

}  // namespace glidetrace
