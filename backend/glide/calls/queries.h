// What the board says about itself.
#pragma once

#include <string_view>

namespace glidetrace {

// The extensions of Glide 3 that the software Voodoo has.
constexpr std::string_view kExtensions = "CHROMARANGE TEXCHROMA TEXMIRROR PALETTE6666 FOGCOORD RESOLUTION";

}  // namespace glidetrace
