// The texture formats.
#pragma once

#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/pixel/compressed_texel.h"
#include "backend/voodoo/pixel/pipeline.h"

namespace glidetrace {

// ITU-R BT.601, in which 16 is black and 235 white.
constexpr Color from_yuv(int y, int u, int v, int alpha) {
  const int luminance = 1164 * (y - 16) + 500;
  return {clamp_byte((luminance + 1596 * (v - 128)) / 1000),
          clamp_byte((luminance - 391 * (u - 128) - 813 * (v - 128)) / 1000),
          clamp_byte((luminance + 2018 * (u - 128)) / 1000), alpha};
}

// For a format whose texels stand alone. `table` is the palette or the decoded NCC table, for those that have one.
constexpr Color decode_texel(TexFormat format, uint32_t texel, const ColorTable& table) {
  const int low = widen(texel, 0, 8);
  const int high = widen(texel, 8, 8);
  const auto with_alpha = [](Color color, int alpha) { return Color{color.r, color.g, color.b, alpha}; };
  switch (format) {
    case TexFormat::kRgb332: return {widen(texel, 5, 3), widen(texel, 2, 3), widen(texel, 0, 2), 255};
    case TexFormat::kArgb8332: return {widen(texel, 5, 3), widen(texel, 2, 3), widen(texel, 0, 2), high};
    case TexFormat::kYiq422:
    case TexFormat::kPalette8: return Color::from_argb(table[low]);
    case TexFormat::kAyiq8422:
    case TexFormat::kAlphaPalette88: return with_alpha(Color::from_argb(table[low]), high);
    case TexFormat::kAlpha8: return grey(low);
    case TexFormat::kIntensity8: return with_alpha(grey(low), 255);
    case TexFormat::kAlphaIntensity44: return with_alpha(grey(widen(texel, 0, 4)), widen(texel, 4, 4));
    case TexFormat::kAlphaIntensity88: return with_alpha(grey(low), high);
    case TexFormat::kRgb565: return from_565(texel);
    case TexFormat::kArgb1555: return from_1555(texel);
    case TexFormat::kArgb4444: return {widen(texel, 8, 4), widen(texel, 4, 4), widen(texel, 0, 4), widen(texel, 12, 4)};
    case TexFormat::kArgb8888: return Color::from_argb(texel);
    case TexFormat::kAyuv444: return from_yuv(widen(texel, 16, 8), high, low, widen(texel, 24, 8));
    default: return {};
  }
}

// The texel at (s, t) of a level, whose bytes read(offset, to) gives.
template <class Read>
Color texel_of_level(const TextureShape& shape, int level, const ColorTable& table, uint32_t s, uint32_t t, Read read) {
  std::array<std::byte, 16> bytes{};
  const auto take = [&](uint32_t offset, size_t size) {
    read(offset, MutableBytes(bytes).first(size));
    return Bytes(bytes).first(size);
  };
  const TexFormat format = shape.format;
  if (is_compressed(format)) {
    const auto size = static_cast<uint32_t>(block_bytes(format));
    const Bytes block = take(t / 4 * 4 * shape.row_bytes(level) + s / shape.block_width() * size, size);
    return compressed_texel(format, block, int(s % shape.block_width()), int(t % 4));
  }
  const uint32_t index = t * shape.width(level) + s;
  if (format == TexFormat::kYuyv422 || format == TexFormat::kUyvy422) {
    // Two texels share U and V, and each has one of them. A lone texel has its one for both.
    const Bytes pair = take(index / 2 * 4, std::min(shape.level_bytes(level), 4U));
    const size_t y = format == TexFormat::kYuyv422 ? 0 : 1;
    const auto at = [&](size_t offset) { return static_cast<int>(pair[offset % pair.size()]); };
    return from_yuv(at(index % 2 * 2 + y), at(1 - y), at(3 - y), 255);
  }
  const uint32_t size = texel_bits(format) / 8;
  take(index * size, size);
  return decode_texel(format, load<uint32_t>(bytes.data()), table);
}

// Where a TMU finds its texels, and the table that decodes them.
struct TexelSource {
  const TextureMemory& memory;
  const ColorTable& table;

  // Of the level that starts at `address`.
  Color fetch(const TextureShape& shape, int level, uint32_t address, int s, int t) const {
    return texel_of_level(shape, level, table, uint32_t(s), uint32_t(t),
                          [&](uint32_t offset, MutableBytes to) { memory.read(address + offset, to); });
  }
};

inline TexelSource texels_for(const TextureUnit& unit, std::span<const Tmu> tmus, int index) {
  return {tmus[unit.bank].memory, tmus[index].table_for(unit.shape.format, unit.second_ncc)};
}

}  // namespace glidetrace
