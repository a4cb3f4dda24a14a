// The thirteen texture formats.
#pragma once

#include "backend/voodoo/memory/tmu.h"
#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

// `table` is the palette or the decoded NCC table, for the formats that have one.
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
    case TexFormat::kArgb1555:
      return {widen(texel, 10, 5), widen(texel, 5, 5), widen(texel, 0, 5), widen(texel, 15, 1)};
    case TexFormat::kArgb4444: return {widen(texel, 8, 4), widen(texel, 4, 4), widen(texel, 0, 4), widen(texel, 12, 4)};
  }
  return {};
}

// The texel at (s, t) of the level that starts at `address`.
inline Color fetch_texel(const Tmu& tmu, const TextureShape& shape, bool second_ncc, int level, uint32_t address, int s,
                         int t) {
  address += (static_cast<uint32_t>(t) * shape.width(level) + static_cast<uint32_t>(s)) * texel_size(shape.format);
  const uint32_t high = texel_size(shape.format) == 2 ? tmu.memory.byte(address + 1) : 0;
  return decode_texel(shape.format, high << 8 | tmu.memory.byte(address), tmu.table_for(shape.format, second_ncc));
}

}  // namespace glidetrace
