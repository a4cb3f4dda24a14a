#pragma once

#include "format/base/host.h"

namespace glidetrace {

// Has the libraries that a title loads, and the programs that glidetrace runs. The layout is the same in a build folder
// and in an installation, wherever that is moved to.
inline Path own_library_folder() {
  const Path folder = program_path().parent_path();
  const bool is_run_from_it = folder.filename() == "glidetrace" && folder.parent_path().filename() == "lib";
  return is_run_from_it ? folder : (folder / "../lib/glidetrace").lexically_normal();
}

}  // namespace glidetrace
