// What a TMU stores: texels and the tables that decode them. A board's one pool of memory is its first TMU's, and the
// others' stay empty.
#pragma once

#include <array>
#include <cstdint>

#include "backend/voodoo/memory/texture_contents.h"
#include "backend/voodoo/memory/texture_memory.h"
#include "format/glide/ncc_table.h"

namespace glidetrace {

// ARGB by the low byte of a texel.
using ColorTable = std::array<uint32_t, kPaletteSize>;

struct Tmu {
  explicit Tmu(uint32_t bytes) : memory(bytes), contents(memory.size()) {}

  void load_palette(TableType type, size_t first, Bytes entries);
  void load_ncc(size_t which, const GuNccTable& table);

  const ColorTable& table_for(TexFormat format, bool second_ncc) const {
    return uses_ncc(format) ? ncc_colors[second_ncc ? 1 : 0] : palette;
  }

  void archive(Archive& archive) {
    archive(memory, contents, palette, palette_type, has_palette, ncc, ncc_colors, has_ncc);
  }

  TextureMemory memory;
  TextureContents contents;
  ColorTable palette{};
  TableType palette_type = TableType::kPalette;
  bool has_palette = false;
  std::array<GuNccTable, 2> ncc{};
  std::array<ColorTable, 2> ncc_colors{};
  std::array<bool, 2> has_ncc{};
};

}  // namespace glidetrace
