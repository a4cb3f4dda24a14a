#include "backend/raster/rasterizer.h"

#include <algorithm>

namespace glidetrace {

void Clear::fill_rows(int top, int bottom) const {
  for (int y = std::max(top, area.top); y < std::min(bottom, area.bottom); ++y) {
    if (target.aux != nullptr) std::fill_n(&target.aux->row(y)[area.left], area.width(), aux);
    if (target.color == nullptr) continue;
    uint16_t* row = target.color->row(y).data();
    const std::array<uint16_t, 4> colors = pattern[y % 4];
    int x = area.left;
    for (; x < area.right && x % 4 != 0; ++x) row[x] = colors[x % 4];
    for (; x + 4 <= area.right; x += 4) std::memcpy(&row[x], colors.data(), sizeof colors);
    for (; x < area.right; ++x) row[x] = colors[x % 4];
  }
}

}  // namespace glidetrace
