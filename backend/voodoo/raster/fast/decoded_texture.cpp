#include "backend/voodoo/raster/fast/decoded_texture.h"

namespace glidetrace {
namespace {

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
void lay_out(DecodedTexture::Entry* rows, uint32_t width, uint32_t height, Texel texel) {
  const size_t pitch = width + 1;
  for (uint32_t t = 0; t < height; ++t) {
    DecodedTexture::Entry* row = rows + t * pitch;
    DecodedTexture::Entry* above = rows + (t + height - 1) % height * pitch;
    for (uint32_t s = 0; s < width; ++s) row[s].texel = above[s].below = texel(s, t);
  }
  for (size_t t = 0; t < height; ++t) rows[t * pitch + width] = rows[t * pitch];
}

}  // namespace

DecodedTexture::DecodedTexture(const TextureShape& shape, uint32_t levels, Buffer texels, const ColorTable& table)
    : shape_(shape), levels_(levels), texels_(std::move(texels)), table_(table), first_ready_(kLevels) {}

size_t DecodedTexture::entries_up_to(int level) const {
  return LevelLayout(shape_).start(level) + size_t{shape_.width(level) + 1} * shape_.height(level);
}

void DecodedTexture::decode_from(int level) const {
  const std::lock_guard lock(mutex_);
  const int first_ready = first_ready_.load(std::memory_order_relaxed);
  if (level >= first_ready) return;
  // NOLINTNEXTLINE(*-avoid-c-arrays)
  Entry* const entries = memory_.emplace_back(std::make_unique_for_overwrite<Entry[]>(entries_up_to(level))).get();
  if (first_ready < kLevels) std::memcpy(entries, entries_[first_ready], entries_up_to(first_ready) * sizeof(Entry));
  Bytes rest = texels_;
  for (int each = 0; each < first_ready; ++each) {
    if (each >= level) entries_[each] = entries;
    if ((levels_ >> each & 1) == 0) continue;
    if (each >= level) decode_level(each, rest, entries);
    rest = rest.subspan(shape_.level_bytes(each));
  }
  first_ready_.store(level, std::memory_order_release);
}

void DecodedTexture::decode_level(int level, Bytes texels, Entry* entries) const {
  const uint32_t width = shape_.width(level);
  const uint32_t height = shape_.height(level);
  const auto decode_by = [&](auto texel) { lay_out(&entries[LevelLayout(shape_).start(level)], width, height, texel); };
  if (shape_.format < TexFormat::kFxt1 && width * height > kPaletteSize) {
    const TexelDecoder decoder(shape_.format, table_);
    decode_by([&decoder, texels, width](size_t s, size_t t) { return decoder(texels, t * width + s); });
  } else if (shape_.format == TexFormat::kArgb8888) {
    decode_by([texels, width](size_t s, size_t t) { return load<uint32_t>(&texels[4 * (t * width + s)]); });
  } else {
    const auto read = [&](uint32_t offset, MutableBytes to) { std::memcpy(to.data(), &texels[offset], to.size()); };
    decode_by([&](uint32_t s, uint32_t t) { return texel_of_level(shape_, level, table_, s, t, read).argb(); });
  }
}

}  // namespace glidetrace
