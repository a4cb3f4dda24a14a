#include "backend/glide/calls/rle.h"

#include <limits>

#include "format/glide/extents.h"

namespace glidetrace {
namespace {

// In a bitmap's row, a byte with the top three bits set counts repeats of the next one, and a count of 0 ends the row.
// Any other byte is a pixel. Gives the pixels from `first` on, as many as `to` holds.
void expand_row(Bytes row, Bytes colors, uint64_t first, MutableBytes to) {
  constexpr uint8_t kRunMark = 0xE0;
  uint64_t x = 0;
  for (size_t i = 0; i < row.size(); ++i) {
    const auto code = static_cast<uint8_t>(row[i]);
    const size_t count = code >= kRunMark ? code - kRunMark : 1;
    if (count == 0 || (code >= kRunMark && ++i == row.size())) return;
    for (const uint64_t end = x + count; x < end; ++x) {
      if (x < first || x - first >= to.size() / 2) continue;
      std::memcpy(&to[2 * static_cast<size_t>(x - first)], &colors[2 * static_cast<size_t>(row[i])], 2);
    }
  }
}

}  // namespace

Buffer encode_rle16(Bytes pixels) {
  Buffer runs;
  const auto pixel = [&](size_t index) { return load<uint16_t>(&pixels[2 * index]); };
  for (size_t start = 0, end = 0; start < pixels.size() / 2; start = end) {
    const size_t limit = std::min<size_t>(pixels.size() / 2, start + std::numeric_limits<int16_t>::max());
    while (end < limit && pixel(end) == pixel(start)) ++end;
    append_value(runs, static_cast<uint32_t>((end - start) << 16 | pixel(start)));
  }
  return runs;
}

Buffer decode_rle16(Bytes runs, size_t pixel_count) {
  Buffer pixels(2 * pixel_count);
  size_t done = 0;
  for (; runs.size() >= 4 && done < pixel_count; runs = runs.subspan(4)) {
    const size_t end = std::min(pixel_count, done + static_cast<size_t>(std::max<int>(load<int16_t>(&runs[2]), 0)));
    for (; done < end; ++done) std::memcpy(&pixels[2 * done], runs.data(), 2);
  }
  return pixels;
}

std::optional<Buffer> expand_rle_bitmap(const Call& call, const TextureShape& shape) {
  const Bytes bitmap = call.data[0];
  const Bytes colors = call.data[1];
  if (texel_bits(shape.format) != 16 || colors.size() != 2 * kPaletteSize || !rle_bitmap_size(call, bitmap))
    return std::nullopt;

  const size_t row_bytes = shape.row_bytes(shape.small);
  const uint32_t height = std::min(call.named("height"), shape.height(shape.small));
  const size_t wanted_bytes = 2 * std::min<size_t>(call.named("texture_width"), shape.width(shape.small));
  const size_t first_row = call.named("v0");
  Buffer rows(height * row_bytes);
  size_t offset = 4 + size_t{call.named("bitmap_height")};
  for (size_t row = 0; row < first_row + height; ++row) {
    const Bytes encoded = bitmap.subspan(offset, static_cast<size_t>(bitmap[4 + row]));
    offset += encoded.size();
    if (row >= first_row)
      expand_row(encoded, colors, call.named("u0"), {&rows[(row - first_row) * row_bytes], wanted_bytes});
  }
  // Where the texture is taller than the picture, the last row comes once more, so that filtering finds no edge.
  if (height > 0 && height < std::min(call.named("texture_height"), shape.height(shape.small))) {
    rows.resize(rows.size() + row_bytes);
    std::memcpy(&rows[height * row_bytes], &rows[(height - 1) * row_bytes], row_bytes);
  }
  return rows;
}

}  // namespace glidetrace
