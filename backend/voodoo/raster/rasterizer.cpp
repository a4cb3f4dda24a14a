#include "backend/voodoo/raster/rasterizer.h"

#include <algorithm>

namespace glidetrace {
namespace {

// `four` starts at the row's first pixel.
template <class Word>
void fill_row(std::span<Word> row, const std::array<uint32_t, 4>& four, uint32_t mask) {
  using Vector [[gnu::vector_size(16)]] = Word;
  constexpr size_t kLanes = sizeof(Vector) / sizeof(Word);
  Vector values{};
  for (size_t lane = 0; lane < kLanes; ++lane) values[lane] = static_cast<Word>(four[lane % 4] & mask);
  const auto kept = static_cast<Word>(~mask);
  const MutableBytes bytes = std::as_writable_bytes(row);
  size_t x = 0;
  for (; kept == 0 && x + kLanes <= row.size(); x += kLanes)
    std::memcpy(&bytes[x * sizeof(Word)], &values, sizeof values);
  for (Vector pixels; x + kLanes <= row.size(); x += kLanes) {
    std::memcpy(&pixels, &bytes[x * sizeof(Word)], sizeof pixels);
    pixels = (pixels & kept) | values;
    std::memcpy(&bytes[x * sizeof(Word)], &pixels, sizeof pixels);
  }
  for (; x < row.size(); ++x) row[x] = static_cast<Word>((row[x] & kept) | values[x % 4]);
}

}  // namespace

void Clear::fill_rows(int top, int bottom) const {
  const auto fill = [&](PixelBuffer* buffer, int y, const std::array<uint32_t, 4>& four, uint32_t bits) {
    for (int sample = 0; bits != 0 && sample < buffer->format().samples; ++sample) {
      if ((sample_mask >> sample & 1) == 0) continue;
      const auto part = [&](auto row) { return row.subspan(size_t(area.left), size_t(area.width())); };
      buffer->format().is_wide() ? fill_row(part(buffer->row<uint32_t>(y, sample)), four, bits)
                                 : fill_row(part(buffer->row(y, sample)), four, bits);
    }
  };
  for (int y = std::max(top, area.top); y < std::min(bottom, area.bottom); ++y) {
    std::array<uint32_t, 4> colors = pattern[y % 4];
    std::rotate(colors.begin(), colors.begin() + area.left % 4, colors.end());
    fill(target.color, y, colors, mask.color);
    fill(target.aux, y, {aux, aux, aux, aux}, mask.aux);
  }
}

}  // namespace glidetrace
