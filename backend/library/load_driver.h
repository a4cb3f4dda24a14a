#pragma once

#include "format/api/family.h"
#include "format/base/host.h"

namespace glidetrace {

// Names the library that is being loaded as a driver. If that is one of glidetrace's, it draws and does not record.
constexpr const char* kServeVariable = "GLIDETRACE_SERVE";

// Throws Error if it cannot be loaded, or is the library that this code is in, or takes a function of the API from
// that.
SharedLibrary load_driver(const Path& path, Api api);

}  // namespace glidetrace
