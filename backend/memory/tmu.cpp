#include "backend/memory/tmu.h"

#include "backend/pixel/color.h"

namespace glidetrace {
namespace {

// The chip keeps the top six bits of each channel.
uint32_t from_6666(uint32_t entry) {
  return Color{widen(entry, 18, 6), widen(entry, 10, 6), widen(entry, 2, 6), widen(entry, 26, 6)}.argb();
}

// I and Q entries are three signed 9-bit numbers, red at the top.
int chrominance(uint32_t entry, int channel) { return static_cast<int32_t>(entry << (5 + 9 * channel)) >> 23; }

}  // namespace

void Tmu::load_palette(TableType type, size_t first, Bytes entries) {
  palette_type = type;
  has_palette = true;
  for (size_t i = 0; i < entries.size() / 4; ++i) {
    const auto entry = load<uint32_t>(&entries[4 * i]);
    palette[first + i] = type == TableType::kPalette6666 ? from_6666(entry) : entry | 0xFF000000;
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

void Tmu::add_resident(const TextureSource& texture) {
  const uint32_t address = memory.wrap(texture.level_address(texture.shape.small));
  const uint32_t size = texture.shape.level_bytes(texture.shape.small);
  auto each = resident.lower_bound({address, 0});
  while (each != resident.end() && each->first.first < address + size) {
    each = each->first.first + each->first.second <= address + size ? resident.erase(each) : std::next(each);
  }
  resident[{address, size}] = {texture, ++downloads};
}

}  // namespace glidetrace
