// The sizes of mipmaps. Levels are numbered as the chip numbers them: 0 is 256 texels long and 8 is one texel.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "format/api/api.h"
#include "format/glide/constants.h"

namespace glidetrace {

constexpr int kLevels = 9;

// Each of these turns the API's number into the chip's, and the chip's back into the API's.
constexpr uint32_t convert_lod(Api api, uint32_t lod) { return api == Api::kGlide2 ? lod : 8 - lod; }
constexpr uint32_t convert_aspect(Api api, uint32_t aspect) { return api == Api::kGlide2 ? 3 - aspect : aspect; }
constexpr uint32_t convert_base_range(Api api, uint32_t range) { return api == Api::kGlide2 ? range : 3 - range; }

constexpr bool holds_level(LevelMask mask, int level) { return (static_cast<int>(mask) >> (level & 1) & 1) != 0; }

struct TextureShape {
  uint8_t large = 8;
  uint8_t small = 8;
  int8_t aspect_log2 = 0;  // of width over height
  TexFormat format = TexFormat::kRgb332;

  // From the four numbers of a GrTexInfo. Nothing if they describe no texture.
  static std::optional<TextureShape> from_api(Api api, std::span<const uint32_t, 4> info);
  std::array<uint32_t, 4> to_api(Api api) const;

  bool valid() const;
  TextureShape only(int level) const { return {uint8_t(level), uint8_t(level), aspect_log2, format}; }

  uint32_t width(int level) const { return std::max(256U >> (level + std::max(-aspect_log2, 0)), 1U); }
  uint32_t height(int level) const { return std::max(256U >> (level + std::max<int>(aspect_log2, 0)), 1U); }
  uint32_t row_bytes(int level) const { return width(level) * texel_size(format); }

  // In the title's memory, where levels follow each other without padding.
  uint32_t level_bytes(int level) const { return row_bytes(level) * height(level); }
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

}  // namespace glidetrace
