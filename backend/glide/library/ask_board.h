// What a real library says that it is. Both need an open window.
#pragma once

#include <string>

#include "backend/glide/library/glide_library.h"

namespace glidetrace {

// The board of ours that can do all that it offers.
Board ask_board(GlideLibrary& library);
std::string ask_identity(GlideLibrary& library);

}  // namespace glidetrace
