// What a real library says that it is. Both need an open window.
#pragma once

#include <string>

#include "backend/glide/library/glide_library.h"

namespace glidetrace {

// A thorough one also asks for functions that the library does not list, which may make that complain.
enum class Asking : uint8_t { kQuietly, kThoroughly };

// The board of ours that can do all that it offers.
Board ask_board(GlideLibrary& library, Asking asking = Asking::kThoroughly);
std::string ask_identity(GlideLibrary& library);

}  // namespace glidetrace
