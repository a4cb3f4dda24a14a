#pragma once

#include <string>

#include "backend/gpu.h"

namespace glidetrace {

// See Explainer.
std::string write_c_program(const Header& header, uint64_t frame, const CallSource& calls);

}  // namespace glidetrace
