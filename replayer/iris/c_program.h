#pragma once

#include <string>

#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace::iris {

// See Explainer.
std::string write_c_program(const Header& header, uint64_t frame, const CallSource& calls);

}  // namespace glidetrace::iris
