#include "replayer/export/sampled_textures.h"

#include <xxhash.h>

#include "backend/pixel/texel.h"

namespace glidetrace {

TextureImage decode_level(const Tmu& tmu, const TextureUnit& unit, int level) {
  TextureImage image{{static_cast<int>(unit.shape.width(level)), static_cast<int>(unit.shape.height(level))}};
  for (int t = 0; t < image.size.height; ++t) {
    for (int s = 0; s < image.size.width; ++s) {
      const Color color = fetch_texel(tmu, unit.shape, unit.second_ncc, level, unit.level_address[level], s, t);
      for (const int channel : {color.r, color.g, color.b, color.a})
        image.rgba.push_back(static_cast<std::byte>(channel));
    }
  }
  return image;
}

SampledTextures::Number SampledTextures::number(const Tmu& tmu, const TextureUnit& unit) {
  const TextureShape shape = unit.shape.only(largest_level(unit));
  texels_.resize(shape.level_bytes(shape.large));
  tmu.memory.read(unit.level_address[shape.large], texels_);
  append_value(texels_, shape);
  if (uses_palette(shape.format) || uses_ncc(shape.format))
    append_value(texels_, tmu.table_for(shape.format, unit.second_ncc));
  const auto [entry, is_new] = numbers_.try_emplace(XXH3_64bits(texels_.data(), texels_.size()), numbers_.size());
  return {entry->second, is_new};
}

}  // namespace glidetrace
