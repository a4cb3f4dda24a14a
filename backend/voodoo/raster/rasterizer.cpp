#include "backend/voodoo/raster/rasterizer.h"

#include <algorithm>

namespace glidetrace {

// Most rows are copies of one above.
void Clear::fill_rows(int top, int bottom) const {
  const int first = std::max(top, area.top);
  const auto part = [&](PixelBuffer* buffer, int y) {
    return buffer->row(y).subspan(size_t(area.left), size_t(area.width()));
  };
  for (int y = first; y < std::min(bottom, area.bottom); ++y) {
    if (target.aux != nullptr && y == first) std::ranges::fill(part(target.aux, y), aux);
    if (target.aux != nullptr && y > first) std::ranges::copy(part(target.aux, y - 1), part(target.aux, y).begin());
    if (target.color == nullptr) continue;
    const std::span<uint16_t> row = part(target.color, y);
    if (y >= first + 4) {
      std::ranges::copy(part(target.color, y - 4), row.begin());
      continue;
    }
    size_t done = 0;
    for (; done < std::min<size_t>(4, row.size()); ++done) row[done] = pattern[y % 4][(area.left + done) % 4];
    for (; done < row.size(); done *= 2) std::copy_n(row.begin(), std::min(done, row.size() - done), &row[done]);
  }
}

}  // namespace glidetrace
