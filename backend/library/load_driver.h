#pragma once

#include "format/base/host.h"

namespace glidetrace {

// Names the library that is being loaded as a driver. If that is one of glidetrace's, it draws and does not record.
constexpr const char* kServeVariable = "GLIDETRACE_SERVE";

// Throws Error if it cannot be loaded, or is the library that this code is in, or leaves it to that to supply a
// function which every driver has.
SharedLibrary load_driver(const Path& path, const std::string& essential);

}  // namespace glidetrace
