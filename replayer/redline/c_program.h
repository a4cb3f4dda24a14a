#pragma once

#include <string>

#include "format/call.h"

namespace glidetrace::redline {

// See Explainer::frame_as_c_program().
std::string write_c_program(uint64_t frame, const CallSource& calls);

}  // namespace glidetrace::redline
