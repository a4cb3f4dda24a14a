// The video modes that a board has.
#pragma once

#include <vector>

#include "backend/voodoo/memory/pixel_buffer.h"
#include "format/glide/board.h"
#include "format/glide/structs.h"
#include "format/glide/video_modes.h"

namespace glidetrace {

// Some drivers draw into the title's own window, whose size no call gives. Their traces are played at this size.
constexpr Size kUnknownScreen{640, 480};

// Whether a real board has the memory for this screen with so many colour and auxiliary buffers.
bool fits_board(const Board& board, Size size, uint64_t buffers, BufferFormat format);

// What grQueryResolutions answers. Up to the Voodoo2, a number in `pattern` that is out of range stands for any.
std::vector<GrResolution> matching_modes(const Board& board, const GrResolution& pattern);

}  // namespace glidetrace
