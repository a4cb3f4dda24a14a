#include "backend/voodoo/raster/fast/texture_cache.h"

#include <xxhash.h>

#include <algorithm>
#include <vector>

#include "backend/voodoo/pixel/texel.h"

namespace glidetrace {
namespace {

constexpr size_t kBudget = 48 * kMebibyte;
constexpr size_t kOverheadPerTexture = 256;
constexpr uint32_t kScattered = 0xFFFFFFFF;
constexpr uint32_t kLongestMipmap = 176 * kKibibyte;

// Each bit of a decoded texel comes from one of its two bytes, so a texel is two look-ups.
class TexelDecoder {
 public:
  TexelDecoder(TexFormat format, const ColorTable& table) : wide_(texel_size(format) == 2) {
    for (uint32_t byte = 0; byte < kPaletteSize; ++byte) {
      low_[byte] = decode_texel(format, byte, table).argb();
      if (wide_) high_[byte] = decode_texel(format, byte << 8, table).argb() ^ low_[0];
    }
  }

  uint32_t operator()(Bytes texels, size_t index) const {
    if (!wide_) return low_[static_cast<size_t>(texels[index])];
    return low_[static_cast<size_t>(texels[2 * index])] ^ high_[static_cast<size_t>(texels[2 * index + 1])];
  }

 private:
  bool wide_;
  ColorTable low_{};
  ColorTable high_{};
};

std::shared_ptr<const DecodedTexture> decode(const Tmu& tmu, const TextureUnit& unit, const TextureShape& shape) {
  const size_t pitch = shape.width(shape.large) + 1;
  const auto first_row = [&](int level) {
    const size_t twice = size_t{2} * shape.height(shape.large);
    return twice - (twice >> (level - shape.large)) + static_cast<size_t>(level - shape.large);
  };
  const size_t count = (first_row(shape.small) + shape.height(shape.small)) * pitch;
  auto texture = std::make_shared<DecodedTexture>();
  texture->entries = std::make_unique_for_overwrite<DecodedTexture::Entry[]>(count);  // NOLINT(*-avoid-c-arrays)
  texture->pitch = static_cast<int>(pitch);
  texture->bytes = kOverheadPerTexture + count * sizeof(DecodedTexture::Entry);

  const TexelDecoder decoder(shape.format, tmu.table_for(shape.format, unit.second_ncc));
  Buffer texels(shape.level_bytes(shape.large));
  for (int level = shape.large; level <= shape.small; ++level) {
    const size_t width = shape.width(level);
    const size_t height = shape.height(level);
    tmu.memory.read(unit.level_address[level], MutableBytes(texels).first(shape.level_bytes(level)));
    DecodedTexture::Entry* rows = &texture->entries[first_row(level) * pitch];
    for (size_t t = 0; t < height; ++t) {
      DecodedTexture::Entry* row = rows + t * pitch;
      DecodedTexture::Entry* above = rows + (t + height - 1) % height * pitch;
      for (size_t s = 0; s < width; ++s) row[s].texel = above[s].below = decoder(texels, t * width + s);
    }
    for (size_t t = 0; t < height; ++t) rows[t * pitch + width] = rows[t * pitch];
  }
  return texture;
}

}  // namespace

std::shared_ptr<const DecodedTexture> TextureCache::find(int index, const Tmu& tmu, const TextureUnit& unit,
                                                         size_t& decoded_bytes) {
  TextureShape shape = unit.shape;
  shape.small = std::max(static_cast<uint8_t>(unit.lod_max / kLodOne), unit.level_for_lod[unit.lod_max / kLodOne]);
  Key key{index,
          tmu.memory.wrap(unit.level_address[shape.large]),
          {},
          {shape.large, shape.small, shape.aspect_log2, int(shape.format)},
          0};
  uint32_t end = 0;
  for (int level = shape.large; level <= shape.small; ++level) {
    const uint32_t address = key.addresses[level] = tmu.memory.wrap(unit.level_address[level]);
    end = std::max(end, address + shape.level_bytes(level));
    if (address < key.start || end > std::min(key.start + kLongestMipmap, tmu.memory.size())) key.start = kScattered;
  }
  if (uses_palette(shape.format) || uses_ncc(shape.format)) {
    key.table_hash = XXH3_64bits(tmu.table_for(shape.format, unit.second_ncc).data(), sizeof(ColorTable));
  }

  auto cached = textures_.find(key);
  if (cached == textures_.end()) {
    make_room();
    cached = textures_.emplace(key, Cached{decode(tmu, unit, shape), end}).first;
    bytes_ += cached->second.texture->bytes;
    decoded_bytes += cached->second.texture->bytes;
  }
  cached->second.last_use = ++clock_;
  return cached->second.texture;
}

void TextureCache::forget(int index, uint32_t address, uint32_t size) {
  const auto from = [&](uint32_t start) { return textures_.lower_bound(Key{.tmu = index, .start = start}); };
  for (auto each = from(address - std::min(address, kLongestMipmap));
       each != textures_.end() && each->first.tmu == index && each->first.start < address + size;) {
    each = each->second.end > address ? drop(each) : std::next(each);
  }
  for (auto each = from(kScattered); each != textures_.end() && each->first.tmu == index;) each = drop(each);
}

TextureCache::Textures::iterator TextureCache::drop(Textures::iterator cached) {
  bytes_ -= cached->second.texture->bytes;
  return textures_.erase(cached);
}

// Drops the half that was used longest ago.
void TextureCache::make_room() {
  if (bytes_ < kBudget) return;
  std::vector<uint64_t> uses;
  for (const auto& entry : textures_) uses.push_back(entry.second.last_use);
  const auto middle = uses.begin() + static_cast<ptrdiff_t>(uses.size() / 2);
  std::nth_element(uses.begin(), middle, uses.end());
  for (auto each = textures_.begin(); each != textures_.end();)
    each = each->second.last_use <= *middle ? drop(each) : std::next(each);
}

}  // namespace glidetrace
