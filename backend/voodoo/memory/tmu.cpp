#include "backend/voodoo/memory/tmu.h"

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {
namespace {

constexpr uint32_t kOpaque = 0xFF000000;

// A palette entry has 24 bits: eight each of red, green and blue, or the top six of all four channels.
uint32_t to_entry(TableType type, uint32_t argb) {
  if (type == TableType::kPalette) return argb & ~kOpaque;
  const Color color = Color::from_argb(argb);
  return static_cast<uint32_t>(color.a >> 2 << 18 | color.r >> 2 << 12 | color.g >> 2 << 6 | color.b >> 2);
}

uint32_t from_entry(TableType type, uint32_t entry) {
  if (type == TableType::kPalette) return entry | kOpaque;
  return Color{widen(entry, 12, 6), widen(entry, 6, 6), widen(entry, 0, 6), widen(entry, 18, 6)}.argb();
}

// I and Q entries are three signed 9-bit numbers, red at the top.
int chrominance(uint32_t entry, int channel) { return static_cast<int32_t>(entry << (5 + 9 * channel)) >> 23; }

}  // namespace

void Tmu::load_palette(TableType type, size_t first, Bytes entries) {
  // The type of the last download says how all entries are read.
  if (type != palette_type || !has_palette) {
    for (uint32_t& color : palette) color = from_entry(type, to_entry(palette_type, color));
  }
  palette_type = type;
  has_palette = true;
  for (size_t i = 0; i < entries.size() / 4; ++i) {
    palette[first + i] = from_entry(type, to_entry(type, load<uint32_t>(&entries[4 * i])));
  }
}

void Tmu::load_ncc(size_t which, const GuNccTable& table) {
  ncc[which] = table;
  has_ncc[which] = true;
  for (uint32_t yiq = 0; yiq < kPaletteSize; ++yiq) {
    const auto luminance = static_cast<int>(table.packed[yiq >> 6] >> (8 * (yiq >> 4 & 3)) & 255);
    const auto channel = [&](int index) {
      return clamp_byte(luminance + chrominance(table.packed[4 + (yiq >> 2 & 3)], index) +
                        chrominance(table.packed[8 + (yiq & 3)], index));
    };
    ncc_colors[which][yiq] = Color{channel(0), channel(1), channel(2), 255}.argb();
  }
}

}  // namespace glidetrace
