#pragma once

#include <string>

#include "replayer/analysis/timeline.h"

namespace glidetrace {

// See Explainer.
std::string write_c_program(Timeline& timeline);

}  // namespace glidetrace
