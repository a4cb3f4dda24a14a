// Where a mipmap lies in a TMU's memory.
#pragma once

#include <cstdint>

#include "format/glide/texture_shape.h"

namespace glidetrace {

struct TextureSource {
  uint32_t address = 0;
  LevelMask levels = LevelMask::kBoth;
  TextureShape shape;

  uint32_t offset(int level, TexturePacking packing) const {
    return shape.memory_offset(shape.stored_level(level, levels, packing), levels, packing);
  }
  // Where level 0 would be. A Voodoo's register counts in units of 8 bytes.
  uint32_t base(TexturePacking packing) const {
    return (address - offset(shape.large, packing)) & (packing == TexturePacking::kPadded ? ~7U : ~0U);
  }
  uint32_t level_address(int level, TexturePacking packing) const { return base(packing) + offset(level, packing); }
};

}  // namespace glidetrace
