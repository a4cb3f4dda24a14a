// The compressed texture formats: FXT1, and DXT1 to DXT5.
#pragma once

#include "backend/color.h"
#include "format/base/bytes.h"
#include "format/glide/constants.h"

namespace glidetrace {

constexpr size_t block_bytes(TexFormat format) { return format == TexFormat::kDxt1 ? 8 : 16; }

// A block is four rows high, and 8 texels wide in FXT1 and 4 in the others.
Color compressed_texel(TexFormat format, Bytes block, int x, int y);

}  // namespace glidetrace
