#include "backend/voodoo/watch/sampled_textures.h"

#include "format/base/hash.h"

namespace glidetrace {
namespace {

uint64_t fingerprint_of(const TexelSource& texels, const TextureUnit& unit) {
  const TextureShape shape = unit.shape.only(largest_level(unit));
  Buffer bytes(shape.level_bytes(shape.large));
  texels.memory.read(unit.level_address[shape.large], bytes);
  append_value(bytes, shape);
  if (uses_palette(shape.format) || uses_ncc(shape.format)) append_value(bytes, texels.table);
  return hash64(bytes);
}

TextureWrap wrap_of(ClampMode mode) {
  return mode == ClampMode::kWrap    ? TextureWrap::kRepeat
         : mode == ClampMode::kClamp ? TextureWrap::kClamp
                                     : TextureWrap::kMirror;
}

}  // namespace

TextureLevel texture_level(const TexelSource& texels, const TextureShape& shape, int level, uint32_t address) {
  return {{static_cast<int>(shape.width(level)), static_cast<int>(shape.height(level))},
          texels.memory.wrap(address),
          [=](int s, int t) { return texels.fetch(shape, level, address, s, t); }};
}

std::vector<int> held_levels(const TextureUnit& unit) {
  std::vector<int> levels{largest_level(unit)};
  for (int level = levels[0] + 1; level <= unit.shape.small; ++level) {
    if (unit.level_for_lod[level] == level) levels.push_back(level);
  }
  return levels;
}

std::vector<SampledTexture> textures_sampled_by(const Pipeline& p, std::span<const Tmu> tmus) {
  std::vector<SampledTexture> textures;
  for (int index = 0; index < p.tmu_count; ++index) {
    const TextureUnit& unit = p.tmus[index];
    if (!unit.samples) continue;
    const TexelSource texels = texels_for(unit, tmus, index);
    SampledTexture& texture =
        textures.emplace_back(SampledTexture{.unit = index,
                                             .format = uint32_t(unit.shape.format),
                                             .wrap = {wrap_of(unit.clamp_s), wrap_of(unit.clamp_t)},
                                             .magnifies_smoothly = unit.magnify == Filter::kBilinear,
                                             .fingerprint = [texels, unit] { return fingerprint_of(texels, unit); }});
    for (const int level : held_levels(unit))
      texture.levels.push_back(texture_level(texels, unit.shape, level, unit.level_address[level]));
  }
  return textures;
}

}  // namespace glidetrace
