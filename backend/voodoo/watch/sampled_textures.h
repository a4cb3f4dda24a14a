// The chip's textures as the rest of the tool sees them.
#pragma once

#include <span>
#include <vector>

#include "backend/texture.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/pixel/texel.h"

namespace glidetrace {

// Its texels are read with the palette or the NCC table that the TMU has at the time.
TextureLevel texture_level(const TexelSource& texels, const TextureShape& shape, int level, uint32_t address);

// The largest level that the TMU holds, and then all of them.
inline int largest_level(const TextureUnit& unit) { return unit.level_for_lod[unit.shape.large]; }
std::vector<int> held_levels(const TextureUnit& unit);

std::vector<SampledTexture> textures_sampled_by(const Pipeline& p, std::span<const Tmu> tmus);

}  // namespace glidetrace
