// What the board says about itself.
#pragma once

#include <string_view>

#include "format/api/video_modes.h"
#include "format/board.h"

namespace glidetrace {

// The extensions of Glide 3 that the software Voodoo has.
constexpr std::string_view kExtensions = "CHROMARANGE TEXCHROMA TEXMIRROR PALETTE6666 FOGCOORD RESOLUTION";

// Some drivers draw into the title's own window, whose size no call gives. Their traces are played at this size.
constexpr Size kUnknownScreen{640, 480};

// Whether a real board could show this mode with so many colour and auxiliary buffers.
bool fits_board(const Board& board, Size size, uint64_t buffers);

}  // namespace glidetrace
