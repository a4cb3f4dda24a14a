// The sizes of mipmaps. Levels are numbered as the chip numbers them: 0 is 256 texels long and 8 is one texel. In a
// mipmap that is longer than that, level 0 would be 4096 long, so that the same sizes are even levels.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "format/api/api.h"
#include "format/glide/constants.h"

namespace glidetrace {

constexpr uint8_t kUsualTop = 8, kLargeTop = 12;
constexpr int kLevels = kLargeTop + 1;

constexpr bool holds_level(LevelMask mask, int level) { return (static_cast<int>(mask) >> (level & 1) & 1) != 0; }

struct TextureShape {
  uint8_t large = 8;
  uint8_t small = 8;
  int8_t aspect_log2 = 0;  // of width over height
  TexFormat format = TexFormat::kRgb332;
  uint8_t top = kUsualTop;  // the log2 of the length of level 0

  // From the four numbers of a GrTexInfo. Nothing if they describe no texture.
  static std::optional<TextureShape> from_api(Api api, std::span<const uint32_t, 4> info);
  std::array<uint32_t, 4> to_api(Api api) const;

  bool valid() const;
  bool needs_texfmt() const { return top != kUsualTop || format >= TexFormat::kFxt1; }
  TextureShape only(int level) const { return {uint8_t(level), uint8_t(level), aspect_log2, format, top}; }

  uint32_t width(int level) const { return std::max(1U << top >> (level + std::max(-aspect_log2, 0)), 1U); }
  uint32_t height(int level) const { return std::max(1U << top >> (level + std::max<int>(aspect_log2, 0)), 1U); }
  // The level that has a texel for each unit of s and t: the longer side is 256 of those, whatever its size.
  int coordinate_level() const { return top - kUsualTop; }
  // Which of a TMU's four base addresses a level goes by, if it uses them all, and the first level of each.
  int base_of(int level) const { return std::clamp(level - first_of_base(0), 0, 3); }
  int first_of_base(int base) const { return base + (top == kLargeTop ? 1 : 0); }

  // In the title's memory, where levels follow each other without padding. A compressed level is whole blocks, and
  // any four of its rows are one row of those.
  uint32_t row_bytes(int level) const { return std::max(width(level), block_width()) * texel_bits(format) / 8; }
  uint32_t rows(int level) const { return std::max(height(level), is_compressed(format) ? 4U : 1U); }
  uint32_t level_bytes(int level) const { return row_bytes(level) * rows(level); }
  uint32_t block_width() const { return format == TexFormat::kFxt1 ? 8 : is_compressed(format) ? 4 : 1; }
  uint32_t host_bytes() const;
  // How much of that a download reads: it stops after the last level in `mask`.
  uint32_t host_bytes(LevelMask mask) const;

  // In texture memory. Offsets count from where level 0 would be.
  uint32_t memory_offset(int level, LevelMask mask, TexturePacking packing) const;
  uint32_t memory_required(LevelMask mask, TexturePacking packing) const;
  // The level itself or, if memory has no room for it, the one whose first texels stand in for it.
  int stored_level(int level, LevelMask mask, TexturePacking packing) const;

  bool operator==(const TextureShape&) const = default;
};

// The GrTexBaseRange_t that names one of the four base addresses, for a mipmap with this top.
constexpr uint32_t base_range(Api api, uint8_t top, int base) {
  return static_cast<uint32_t>(api == Api::kGlide2 ? base : (top == kLargeTop ? 7 : 3) - base);
}

}  // namespace glidetrace
