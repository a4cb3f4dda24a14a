#pragma once

#include <string>

#include "replayer/analysis/timeline.h"

namespace glidetrace {

// Plays on to the end of a frame, and gives a C99 program that draws it on any Glide. It needs no header of Glide's,
// and holds no text from the trace.
std::string frame_as_c_program(Timeline& timeline);

}  // namespace glidetrace
