// Pictures as users have them: PNG, BMP, TGA, JPEG, PPM and PGM.
#pragma once

#include "backend/texture.h"
#include "format/base/bytes.h"
#include "format/base/text.h"
#include "replayer/output/image.h"

namespace glidetrace {

constexpr std::array<std::string_view, 8> kImageExtensions{".png",  ".bmp", ".tga", ".jpg",
                                                           ".jpeg", ".ppm", ".pgm", ".pnm"};

// By its extension, in either case.
bool is_image_name(const Path& path);
bool is_lossy_image_name(const Path& path);
// For a file that may also be a trace, whatever its name.
bool is_image_file(const Path& path);

// By their content. Alpha is left out. Both throw Error.
Image decode_image(Bytes file);
Image read_image(const Path& path);
// For PNG alone.
TextureImage read_image_with_alpha(const Path& path);

}  // namespace glidetrace
