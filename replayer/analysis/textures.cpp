#include "replayer/analysis/textures.h"

#include <algorithm>

#include "backend/pixel/texel.h"

namespace glidetrace {

TextureImage decode_level(const Tmu& tmu, const TextureShape& shape, bool second_ncc, const TextureLevel& level) {
  TextureImage image{{static_cast<int>(shape.width(level.level)), static_cast<int>(shape.height(level.level))}};
  for (int t = 0; t < image.size.height; ++t) {
    for (int s = 0; s < image.size.width; ++s) {
      const Color color = fetch_texel(tmu, shape, second_ncc, level.level, level.address, s, t);
      for (const int channel : {color.r, color.g, color.b, color.a})
        image.rgba.push_back(static_cast<std::byte>(channel));
    }
  }
  return image;
}

uint64_t download_serial(const Tmu& tmu, const TextureUnit& unit, int level) {
  const uint32_t address = tmu.memory.wrap(unit.level_address[level]);
  const auto own = tmu.resident.find({address, unit.shape.level_bytes(level)});
  if (own != tmu.resident.end()) return own->second.serial;
  const auto after = tmu.resident.upper_bound({address, UINT32_MAX});
  if (after == tmu.resident.begin()) return 0;
  const auto& [place, resident] = *std::prev(after);
  return address < place.first + place.second ? resident.serial : 0;
}

bool ResidentTexture::has_download(uint64_t serial) const {
  return serial != 0 && std::ranges::count(levels, serial, &Level::serial) > 0;
}

ResidentTexture bound_texture(const Snapshot& snapshot, int tmu, const TextureUnit& unit) {
  const Tmu& own = snapshot.machine.tmus[tmu];
  ResidentTexture texture{tmu, unit.shape};
  for (int level = unit.shape.large; level <= unit.shape.small; ++level) {
    if (unit.level_for_lod[level] != level && level != largest_level(unit)) continue;
    const uint64_t serial = download_serial(own, unit, level);
    texture.levels.push_back({{level, own.memory.wrap(unit.level_address[level]), unit.shape.level_bytes(level)},
                              serial,
                              serial != 0 ? snapshot.provenance.download_call(tmu, serial) : 0});
  }
  return texture;
}

std::vector<ResidentTexture> resident_textures(const Snapshot& snapshot) {
  std::vector<ResidentTexture> textures;
  for (int tmu = 0; tmu < snapshot.machine.board.tmu_count; ++tmu) {
    std::map<std::tuple<uint32_t, uint8_t, int8_t, TexFormat, LevelMask>, size_t> numbers;
    for (const auto& [place, resident] : snapshot.machine.tmus[tmu].resident) {
      const auto& [address, mask, shape] = resident.texture;
      const auto [number, is_new] =
          numbers.try_emplace({address, shape.large, shape.aspect_log2, shape.format, mask}, textures.size());
      if (is_new) textures.push_back({tmu, shape});
      ResidentTexture& texture = textures[number->second];
      texture.shape.small = std::max(texture.shape.small, shape.small);
      texture.levels.push_back({{shape.small, place.first, place.second},
                                resident.serial,
                                snapshot.provenance.download_call(tmu, resident.serial)});
    }
  }
  for (ResidentTexture& texture : textures) std::ranges::sort(texture.levels, {}, &TextureLevel::level);
  return textures;
}

}  // namespace glidetrace
