#include "replayer/export/sampled_textures.h"

#include <xxhash.h>

namespace glidetrace {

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
