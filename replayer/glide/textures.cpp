#include "replayer/glide/textures.h"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "backend/glide/derive_pipeline.h"
#include "backend/glide/memory_map.h"
#include "backend/voodoo/watch/sampled_textures.h"

namespace glidetrace {
namespace {

// The resident level that lies just there, or else the one that has its first byte, or 0.
uint64_t sampled_level(const TextureContents& contents, const TextureUnit& unit, int level) {
  const uint32_t address = unit.level_address[level];
  if (const uint64_t own = contents.level_at({address, unit.shape.level_bytes(level)}); own != 0) return own;
  const std::vector<TextureContents::Piece> first = contents.pieces_in({address, 1});
  return !first.empty() && contents.levels().contains(first[0].level) ? first[0].level : 0;
}

class TextureBuilder {
 public:
  TextureBuilder(const Machine& machine, int index, const TextureShape& shape)
      : tmu_(machine.tmus[index]),
        bank_(machine.tmus[bank_of(machine.board, index)]),
        shape_(shape),
        second_ncc_(machine.state.tmus[index].second_ncc),
        texture_{.unit = index, .format = uint32_t(shape.format), .is_in_pool = machine.board.has_one_pool()} {
    const ColorTable& colors = tmu_.table_for(shape.format, second_ncc_);
    if (uses_ncc(shape.format))
      texture_.table = {fmt::format("NCC table {:d}", second_ncc_), tmu_.has_ncc[second_ncc_ ? 1 : 0], colors};
    if (uses_palette(shape.format)) texture_.table = {"The palette", tmu_.has_palette, colors};
    if (machine.can_draw_to_textures()) pixels_out_ = machine.counters.pixels.out;
    if (texture_.table) table_hash_ = XXH3_64bits(colors.data(), sizeof colors);
  }

  // `key` is that of the resident level, or 0.
  void add_level(int level, uint32_t address, uint64_t key) {
    StoredTexture::Level& added = texture_.levels.emplace_back(StoredTexture::Level{
        texture_level({bank_.memory, tmu_.table_for(shape_.format, second_ncc_)}, shape_, level, address)});
    const auto looks =
        std::to_array<uint64_t>({uint64_t(texture_.unit), added.address, uint64_t(level), uint64_t(shape_.aspect_log2),
                                 shape_.top, texture_.format, bank_.contents.downloads(), table_hash_, pixels_out_});
    added.looks = XXH3_64bits(looks.data(), sizeof looks);
    if (key == 0) return;
    added.serial = bank_.contents.levels().at(key).last_serial;
    added.intact = bank_.contents.intact_parts(key);
    added.partly_overwritten = bank_.contents.intruder(key).has_value();
    texture_.partly_overwritten |= added.partly_overwritten;
  }

  StoredTexture take() { return std::move(texture_); }

 private:
  const Tmu& tmu_;
  const Tmu& bank_;
  TextureShape shape_;
  bool second_ncc_;
  uint64_t table_hash_ = 0;
  uint64_t pixels_out_ = 0;  // where draws can change texels
  StoredTexture texture_;
};

// Adds those of one TMU.
void list_textures(const Machine& machine, int tmu, std::vector<StoredTexture>& textures) {
  const std::map<uint64_t, ResidentLevel>& levels = machine.tmus[tmu].contents.levels();
  std::map<std::tuple<uint32_t, uint8_t, uint8_t, int8_t, TexFormat, LevelMask>, std::multimap<int, uint64_t>> mipmaps;
  for (const auto& [key, level] : levels) {
    const auto& [address, mask, shape] = level.texture;
    mipmaps[{address, shape.top, shape.large, shape.aspect_log2, shape.format, mask}].emplace(shape.small, key);
  }
  for (const auto& [identity, keys] : mipmaps) {
    const TextureSource& texture = levels.at(keys.begin()->second).texture;
    TextureBuilder builder(machine, owner_of(machine, tmu, texture.address), texture.shape);
    uint32_t lost = 0;
    uint32_t present = 0;
    for (const auto& [number, key] : keys) {
      builder.add_level(number, levels.at(key).place.address, key);
      lost |= levels.at(key).lost_levels;
      present |= 1U << number;
    }
    textures.emplace_back(builder.take()).partly_overwritten |= (lost & ~present) != 0;
  }
}

}  // namespace

std::vector<StoredTexture> resident_textures(const Machine& machine) {
  std::vector<StoredTexture> textures;
  for (int tmu = 0; tmu < machine.board.tmu_count; ++tmu) list_textures(machine, tmu, textures);
  std::ranges::stable_sort(textures, {},
                           [](const StoredTexture& each) { return std::pair(each.unit, each.levels[0].address); });
  return textures;
}

std::vector<StoredTexture> bound_textures(const Machine& machine) {
  const Pipeline p = derive_pipeline(machine, machine.state);
  std::vector<StoredTexture> textures;
  for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
    const TextureUnit& unit = p.tmus[tmu];
    if (!unit.samples) continue;
    TextureBuilder builder(machine, tmu, unit.shape);
    for (const int level : held_levels(unit))
      builder.add_level(level, unit.level_address[level], sampled_level(machine.tmus[unit.bank].contents, unit, level));
    textures.push_back(builder.take());
  }
  return textures;
}

SampledDownloads sampled_downloads(const Machine& machine) {
  const Pipeline p = derive_pipeline(machine, machine.state);
  SampledDownloads serials{};
  for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
    const TextureContents& contents = machine.tmus[p.tmus[tmu].bank].contents;
    const uint64_t key = p.tmus[tmu].samples ? sampled_level(contents, p.tmus[tmu], largest_level(p.tmus[tmu])) : 0;
    if (key != 0) serials[tmu] = contents.levels().at(key).last_serial;
  }
  return serials;
}

}  // namespace glidetrace
