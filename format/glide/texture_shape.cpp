#include "format/glide/texture_shape.h"

#include "format/base/bytes.h"

namespace glidetrace {

namespace {

// Each of these turns the API's number into the chip's, and the chip's back into the API's.
uint32_t convert_lod(Api api, uint8_t top, uint32_t lod) { return api == Api::kGlide2 ? lod : top - lod; }
uint32_t convert_aspect(Api api, uint32_t aspect) { return api == Api::kGlide2 ? 3 - aspect : aspect; }

uint32_t compressed_bytes_in_memory(const TextureShape& shape, int level, TexturePacking packing) {
  const bool is_widened =
      shape.format == TexFormat::kDxt1 && packing == TexturePacking::kAligned && shape.width(level) < 8;
  return shape.level_bytes(level) * (is_widened ? 2 : 1);
}

}  // namespace

std::optional<TextureShape> TextureShape::from_api(Api api, std::span<const uint32_t, 4> info) {
  const uint8_t top = api == Api::kGlide3 && info[1] > kUsualTop ? kLargeTop : kUsualTop;
  const TextureShape shape{static_cast<uint8_t>(convert_lod(api, top, info[1])),
                           static_cast<uint8_t>(convert_lod(api, top, info[0])),
                           static_cast<int8_t>(convert_aspect(api, info[2])), static_cast<TexFormat>(info[3]), top};
  const auto same = shape.to_api(api);
  if (!shape.valid() || !std::equal(same.begin(), same.end(), info.begin())) return std::nullopt;
  if (api == Api::kGlide2 && shape.needs_texfmt()) return std::nullopt;
  return shape;
}

std::array<uint32_t, 4> TextureShape::to_api(Api api) const {
  return {convert_lod(api, top, small), convert_lod(api, top, large),
          convert_aspect(api, static_cast<uint32_t>(int{aspect_log2})), static_cast<uint32_t>(format)};
}

bool TextureShape::valid() const {
  const auto within = [&](TexFormat first, TexFormat last) { return format >= first && format <= last; };
  const bool known = format <= TexFormat::kPalette8 || within(TexFormat::kArgb8332, TexFormat::kAlphaPalette88) ||
                     within(TexFormat::kFxt1, TexFormat::kDxt5);
  const bool has_its_top = top == kUsualTop || (top == kLargeTop && large >= 1 && large < coordinate_level());
  return known && has_its_top && large <= small && small <= top && aspect_log2 >= -3 && aspect_log2 <= 3;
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
  const auto sum = [&](auto size_of) {
    uint32_t total = 0;
    for (int above = 0; above < level; ++above) total += holds_level(mask, above) ? size_of(above) : 0;
    return total;
  };
  if (is_compressed(format)) return sum([&](int each) { return compressed_bytes_in_memory(*this, each, packing); });
  const uint32_t least = packing == TexturePacking::kPadded || packing == TexturePacking::kAligned ? 2 : 1;
  const auto texels = [least, across = width(0), down = height(0)](int each) {
    return std::max(across >> each, least) * std::max(down >> each, least);
  };
  return sum(texels) * (texel_bits(format) / 8);
}

uint32_t TextureShape::memory_required(LevelMask mask, TexturePacking packing) const {
  const int end = stored_level(small, mask, packing) + 1;
  return round_up(memory_offset(end, mask, packing) - memory_offset(large, mask, packing),
                  packing == TexturePacking::kAligned ? 16U : 8U);
}

int TextureShape::stored_level(int level, LevelMask mask, TexturePacking packing) const {
  const int four_texels_long = top - 2;
  const bool is_cut = packing == TexturePacking::kShort && mask == LevelMask::kBoth && texel_bits(format) == 16 &&
                      (aspect_log2 == 3 || aspect_log2 == -3) && large <= four_texels_long;
  return is_cut ? std::min(level, four_texels_long) : level;
}

}  // namespace glidetrace
