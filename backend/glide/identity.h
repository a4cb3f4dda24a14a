// What the board says about itself.
#pragma once

#include <string>

#include "format/glide/board.h"
#include "format/glide/structs.h"

namespace glidetrace {

std::string board_string(const Board& board, StringName name);

uint32_t fb_revision(const Board& board, Api api);
uint32_t tmu_revision(const Board& board, Api api);

// For grSstQueryHardware.
GrHwConfiguration hardware(const Board& board, Api api);

}  // namespace glidetrace
