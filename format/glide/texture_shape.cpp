#include "format/glide/texture_shape.h"

#include "format/base/bytes.h"

namespace glidetrace {

std::optional<TextureShape> TextureShape::from_api(Api api, std::span<const uint32_t, 4> info) {
  const TextureShape shape{static_cast<uint8_t>(convert_lod(api, info[1])),
                           static_cast<uint8_t>(convert_lod(api, info[0])),
                           static_cast<int8_t>(convert_aspect(api, info[2])), static_cast<TexFormat>(info[3])};
  const auto same = shape.to_api(api);
  if (!shape.valid() || !std::equal(same.begin(), same.end(), info.begin())) return std::nullopt;
  return shape;
}

std::array<uint32_t, 4> TextureShape::to_api(Api api) const {
  return {convert_lod(api, small), convert_lod(api, large),
          convert_aspect(api, static_cast<uint32_t>(int{aspect_log2})), static_cast<uint32_t>(format)};
}

bool TextureShape::valid() const {
  const bool known =
      format <= TexFormat::kPalette8 || (format >= TexFormat::kArgb8332 && format <= TexFormat::kAlphaPalette88);
  return known && large <= small && small < kLevels && aspect_log2 >= -3 && aspect_log2 <= 3;
}

uint32_t TextureShape::host_bytes() const {
  uint32_t bytes = 0;
  for (int level = large; level <= small; ++level) bytes += level_bytes(level);
  return bytes;
}

uint32_t TextureShape::host_bytes(LevelMask mask) const {
  return host_bytes() - (holds_level(mask, small) ? 0 : level_bytes(small));
}

uint32_t TextureShape::memory_offset(int level, LevelMask mask, TexturePacking packing) const {
  const uint32_t least = packing == TexturePacking::kPadded ? 2 : 1;
  uint32_t texels = 0;
  for (int above = 0; above < level; ++above) {
    if (holds_level(mask, above)) texels += std::max(width(above), least) * std::max(height(above), least);
  }
  return texels * texel_size(format);
}

uint32_t TextureShape::memory_required(LevelMask mask, TexturePacking packing) const {
  const int end = stored_level(small, mask, packing) + 1;
  return round_up(memory_offset(end, mask, packing) - memory_offset(large, mask, packing), 8U);
}

int TextureShape::stored_level(int level, LevelMask mask, TexturePacking packing) const {
  constexpr int kFourTexelsLong = 6;
  const bool is_cut = packing == TexturePacking::kShort && mask == LevelMask::kBoth && texel_size(format) == 2 &&
                      (aspect_log2 == 3 || aspect_log2 == -3) && large <= kFourTexelsLong;
  return is_cut ? std::min(level, kFourTexelsLong) : level;
}

}  // namespace glidetrace
