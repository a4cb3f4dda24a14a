// Pictures in the formats that users have.
#pragma once

#include <string_view>

#include "backend/picture.h"

namespace glidetrace {

// ".png", ".bmp", ".tga", ".jpg" or ".ppm".
Buffer encode_picture(const Picture& picture, std::string_view extension);

}  // namespace glidetrace
