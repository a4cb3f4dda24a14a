// Random textures and tables, and the states that show them.
#pragma once

#include <vector>

#include "tests/conformance/scenes/grid.h"

namespace title {

// Blocks of random texels, with another pattern on each level.
class Texture {
 public:
  Texture(GrTextureFormat_t format, int large_log2, int small_log2, int aspect_log2 = 0, int blocks_across = 8);

  GrTexInfo info();
  // Downloads it behind the last one, makes it the TMU's source, and returns its address.
  FxU32 bind(GrChipID_t tmu = GR_TMU0, FxU32 levels = kAllLevels);

 private:
  GrTexInfo shape_;
  std::vector<uint8_t> bytes_;
};

void random_palette(GrTexTable_t type = GR_TEXTABLE_PALETTE);
// Selects the table too.
void random_ncc(GrNCCTable_t table);

// On both TMUs.
void filter(GrTextureFilterMode_t mode);

// Shows TMU 0's texels as they are: unlit, unfiltered and wrapped.
void decal();

// Textures of every size and aspect ratio, with coordinates beyond their edges. Each cell takes a clamp mode for each
// axis from `clamp_modes`, and the cells take turns at `filters`.
void shape_cells(std::initializer_list<GrTextureClampMode_t> clamp_modes, std::array<GrTextureFilterMode_t, 2> filters);

}  // namespace title
