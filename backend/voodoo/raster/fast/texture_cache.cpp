#include "backend/voodoo/raster/fast/texture_cache.h"

#include <xxhash.h>

#include <algorithm>
#include <vector>

namespace glidetrace {
namespace {

// A decoded mipmap of 16-bit texels takes six times their room.
constexpr size_t kLeastBudget = 48 * kMebibyte, kMostBudget = 256 * kMebibyte, kBudgetForEachByte = 6;
constexpr size_t kOverheadPerTexture = 256;
constexpr uint32_t kScattered = 0xFFFFFFFF;
constexpr uint32_t kMostPadding = kKibibyte;

// Up to 16 bits, each bit of a decoded texel comes from one of its two bytes, so a texel is two look-ups.
class TexelDecoder {
 public:
  TexelDecoder(TexFormat format, const ColorTable& table) : wide_(texel_bits(format) == 16) {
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

// `texel` gives the ARGB at (s, t).
template <class Texel>
void decode_level(DecodedTexture::Entry* rows, size_t pitch, uint32_t width, uint32_t height, Texel texel) {
  for (uint32_t t = 0; t < height; ++t) {
    DecodedTexture::Entry* row = rows + t * pitch;
    DecodedTexture::Entry* above = rows + (t + height - 1) % height * pitch;
    for (uint32_t s = 0; s < width; ++s) row[s].texel = above[s].below = texel(s, t);
  }
  for (size_t t = 0; t < height; ++t) rows[t * pitch + width] = rows[t * pitch];
}

std::shared_ptr<const DecodedTexture> decode(const TexelSource& source, const TextureUnit& unit,
                                             const TextureShape& shape) {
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

  const TexelDecoder decoder(shape.format, source.table);
  Buffer texels(shape.level_bytes(shape.large));
  for (int level = shape.large; level <= shape.small; ++level) {
    const uint32_t width = shape.width(level);
    source.memory.read(unit.level_address[level], MutableBytes(texels).first(shape.level_bytes(level)));
    const auto decode_by = [&](auto texel) {
      decode_level(&texture->entries[first_row(level) * pitch], pitch, width, shape.height(level), texel);
    };
    if (shape.format < TexFormat::kFxt1) {
      decode_by([&, bytes = Bytes(texels)](size_t s, size_t t) { return decoder(bytes, t * width + s); });
    } else if (shape.format == TexFormat::kArgb8888) {
      decode_by(
          [width, bytes = texels.data()](size_t s, size_t t) { return load<uint32_t>(bytes + 4 * (t * width + s)); });
    } else {
      const auto read = [&](uint32_t offset, MutableBytes to) { std::memcpy(to.data(), &texels[offset], to.size()); };
      decode_by([&](uint32_t s, uint32_t t) { return texel_of_level(shape, level, source.table, s, t, read).argb(); });
    }
  }
  return texture;
}

}  // namespace

std::shared_ptr<const DecodedTexture> TextureCache::find(const TexelSource& texels, const TextureUnit& unit,
                                                         size_t& decoded_bytes) {
  TextureShape shape = unit.shape;
  shape.small = std::max(static_cast<uint8_t>(unit.lod_max / kLodOne), unit.level_for_lod[unit.lod_max / kLodOne]);
  Key key{unit.bank,
          texels.memory.wrap(unit.level_address[shape.large]),
          {},
          {shape.large, shape.small, shape.aspect_log2, int(shape.format), shape.top},
          0};
  uint32_t end = 0;
  const uint32_t longest = shape.host_bytes() + kMostPadding;
  for (int level = shape.large; level <= shape.small; ++level) {
    const uint32_t address = key.addresses[level] = texels.memory.wrap(unit.level_address[level]);
    end = std::max(end, address + shape.level_bytes(level));
    if (address < key.start || end > std::min(key.start + longest, texels.memory.size())) key.start = kScattered;
  }
  if (uses_palette(shape.format) || uses_ncc(shape.format)) {
    key.table_hash = XXH3_64bits(texels.table.data(), sizeof(ColorTable));
  }

  auto cached = textures_.find(key);
  if (cached == textures_.end()) {
    make_room(std::clamp<size_t>(kBudgetForEachByte * texels.memory.size(), kLeastBudget, kMostBudget));
    if (key.start != kScattered) longest_ = std::max(longest_, end - key.start);
    cached = textures_.emplace(key, Cached{decode(texels, unit, shape), end}).first;
    bytes_ += cached->second.texture->bytes;
    decoded_bytes += cached->second.texture->bytes;
  }
  cached->second.last_use = ++clock_;
  return cached->second.texture;
}

void TextureCache::forget(int index, uint32_t address, uint32_t size) {
  const auto from = [&](uint32_t start) { return textures_.lower_bound(Key{.tmu = index, .start = start}); };
  for (auto each = from(address - std::min(address, longest_));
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
void TextureCache::make_room(size_t budget) {
  if (bytes_ < budget) return;
  std::vector<uint64_t> uses;
  for (const auto& entry : textures_) uses.push_back(entry.second.last_use);
  const auto middle = uses.begin() + static_cast<ptrdiff_t>(uses.size() / 2);
  std::nth_element(uses.begin(), middle, uses.end());
  for (auto each = textures_.begin(); each != textures_.end();)
    each = each->second.last_use <= *middle ? drop(each) : std::next(each);
}

}  // namespace glidetrace
