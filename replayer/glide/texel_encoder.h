// From colours to the texels of each format: the way back from backend/voodoo/pixel/texel.h.
#pragma once

#include "backend/texture.h"
#include "backend/voodoo/memory/tmu.h"

namespace glidetrace {

// `texels` has the old ones of that level, and those that already give their colour stay. Formats with a table take its
// nearest entry.
void encode_level(const TextureImage& image, const TextureShape& shape, int level, const ColorTable& table,
                  MutableBytes texels);

}  // namespace glidetrace
