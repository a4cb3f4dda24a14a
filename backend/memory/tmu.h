// What a TMU stores: texels and the tables that decode them.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <utility>

#include "backend/memory/texture_memory.h"
#include "backend/state/glide_state.h"
#include "format/api/structs.h"

namespace glidetrace {

// ARGB by the low byte of a texel.
using ColorTable = std::array<uint32_t, kPaletteSize>;

// One level as it was downloaded. Its bytes may since have been overwritten in part.
struct ResidentLevel {
  TextureSource texture;  // down to this level, which is `texture.shape.small`
  uint64_t serial = 0;    // later downloads have higher ones
};

struct Tmu {
  explicit Tmu(uint32_t bytes) : memory(bytes) {}

  // More are stored and drawn, but the analyses do not learn of them.
  static constexpr size_t kMaxResidentLevels = size_t{1} << 17;

  void load_palette(TableType type, size_t first, Bytes entries);
  void load_ncc(size_t which, const GuNccTable& table);
  // Notes a download, and forgets those that it wholly replaces.
  void add_resident(const TextureSource& texture);

  const ColorTable& table_for(TexFormat format, bool second_ncc) const {
    return uses_ncc(format) ? ncc_colors[second_ncc ? 1 : 0] : palette;
  }

  TextureMemory memory;
  ColorTable palette{};
  TableType palette_type = TableType::kPalette;
  bool has_palette = false;
  std::array<GuNccTable, 2> ncc{};
  std::array<ColorTable, 2> ncc_colors{};
  std::array<bool, 2> has_ncc{};

  std::map<std::pair<uint32_t, uint32_t>, ResidentLevel> resident;  // by address and size
  uint64_t downloads = 0;
};

}  // namespace glidetrace
