#include "replayer/analysis/textures.h"

#include <algorithm>

#include "backend/voodoo/pixel/texel.h"

namespace glidetrace {
namespace {

// The resident level that lies just there, or else the one that has its first byte, or 0.
uint64_t sampled_level(const TextureContents& contents, const TextureUnit& unit, int level) {
  const uint32_t address = unit.level_address[level];
  if (const uint64_t own = contents.level_at({address, unit.shape.level_bytes(level)}); own != 0) return own;
  const std::vector<TextureContents::Piece> first = contents.pieces_in({address, 1});
  return !first.empty() && contents.levels().contains(first[0].level) ? first[0].level : 0;
}

void add_level(ResidentTexture& texture, const TextureLevel& level, uint64_t key, const Snapshot& snapshot) {
  ResidentTexture::Level& added = texture.levels.emplace_back(ResidentTexture::Level{level});
  if (key == 0) return;
  const TextureContents& contents = snapshot.machine.tmus[texture.tmu].contents;
  added.serial = contents.levels().at(key).last_serial;
  added.call = snapshot.provenance.download_call(texture.tmu, added.serial);
  added.intact = contents.intact_parts(key);
  added.partly_overwritten = contents.intruder(key).has_value();
  texture.partly_overwritten |= added.partly_overwritten;
}

// Adds those of one TMU.
void list_textures(const Snapshot& snapshot, int tmu, std::vector<ResidentTexture>& textures) {
  const TextureContents& contents = snapshot.machine.tmus[tmu].contents;
  std::map<std::tuple<uint32_t, uint8_t, int8_t, TexFormat, LevelMask>, std::vector<uint64_t>> mipmaps;
  for (const auto& [key, level] : contents.levels()) {
    const auto& [address, mask, shape] = level.texture;
    mipmaps[{address, shape.large, shape.aspect_log2, shape.format, mask}].push_back(key);
  }
  for (const auto& [identity, keys] : mipmaps) {
    ResidentTexture& texture = textures.emplace_back(ResidentTexture{tmu, contents.levels().at(keys[0]).texture.shape});
    uint32_t lost = 0;
    uint32_t present = 0;
    for (const uint64_t key : keys) {
      const ResidentLevel& level = contents.levels().at(key);
      const uint8_t number = level.texture.shape.small;
      texture.shape.small = std::max(texture.shape.small, number);
      add_level(texture, {number, level.place.address, level.place.size}, key, snapshot);
      lost |= level.lost_levels;
      present |= 1U << number;
    }
    texture.partly_overwritten |= (lost & ~present) != 0;
    std::ranges::sort(texture.levels, {}, &TextureLevel::level);
  }
}

}  // namespace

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
  const uint64_t key = sampled_level(tmu.contents, unit, level);
  return key != 0 ? tmu.contents.levels().at(key).last_serial : 0;
}

uint32_t ResidentTexture::intact_bytes() const {
  uint32_t bytes = 0;
  for (const Level& level : levels) {
    for (const ByteRange part : level.intact) bytes += part.size;
  }
  return bytes;
}

bool ResidentTexture::has_download(uint64_t serial) const {
  return serial != 0 && std::ranges::count(levels, serial, &Level::serial) > 0;
}

ResidentTexture bound_texture(const Snapshot& snapshot, int tmu, const TextureUnit& unit) {
  const Tmu& own = snapshot.machine.tmus[tmu];
  ResidentTexture texture{tmu, unit.shape};
  for (int level = unit.shape.large; level <= unit.shape.small; ++level) {
    if (unit.level_for_lod[level] != level && level != largest_level(unit)) continue;
    add_level(texture, {level, own.memory.wrap(unit.level_address[level]), unit.shape.level_bytes(level)},
              sampled_level(own.contents, unit, level), snapshot);
  }
  return texture;
}

std::vector<ResidentTexture> resident_textures(const Snapshot& snapshot) {
  std::vector<ResidentTexture> textures;
  for (int tmu = 0; tmu < snapshot.machine.board.tmu_count; ++tmu) list_textures(snapshot, tmu, textures);
  std::ranges::stable_sort(textures, {},
                           [](const ResidentTexture& each) { return std::pair(each.tmu, each.levels[0].address); });
  return textures;
}

}  // namespace glidetrace
