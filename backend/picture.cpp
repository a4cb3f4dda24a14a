#include "backend/picture.h"

#include <algorithm>
#include <cstdlib>

namespace glidetrace {
namespace {

template <class Stored>
void convert_rows(const Surface& surface, const GammaTable& levels, Rgb* out) {
  const PixelFormat format = surface.format();
  for (int y = 0; y < surface.size().height; ++y) {
    const Bytes row = surface.row(y);
    for (size_t offset = 0; offset < row.size(); offset += sizeof(Stored)) {
      const auto pixel = load<Stored>(&row[offset]);
      *out++ = {levels[0][format.red.of(pixel)], levels[1][format.green.of(pixel)], levels[2][format.blue.of(pixel)]};
    }
  }
}

}  // namespace

Picture to_picture(const Surface& surface, const std::optional<GammaTable>& gamma) {
  const PixelFormat& format = surface.format();
  const std::array fields{format.red, format.green, format.blue};
  GammaTable levels{};  // by the stored bits of each channel
  for (size_t channel = 0; channel < fields.size(); ++channel) {
    for (uint32_t stored = 0; fields[channel].bits > 0 && stored <= fields[channel].most(); ++stored) {
      const auto level = static_cast<uint8_t>(widen(stored, 0, fields[channel].bits));
      levels[channel][stored] = gamma ? (*gamma)[channel][level] : level;
    }
  }
  const Size size = surface.size();
  Picture picture{size, std::vector<Rgb>(static_cast<size_t>(size.width) * static_cast<size_t>(size.height))};
  const auto convert = format.bytes == 2   ? convert_rows<uint16_t>
                       : format.bytes == 4 ? convert_rows<uint32_t>
                                           : convert_rows<uint8_t>;
  convert(surface, levels, picture.pixels.data());
  return picture;
}

OwnedSurface to_surface(const Picture& picture, const PixelFormat& format) {
  Buffer rows;
  for (const Rgb color : picture.pixels) {
    const uint32_t pixel = format.pack({color.r, color.g, color.b});
    append(rows, bytes_of(pixel).first(format.bytes));
  }
  return {picture.size, format, std::move(rows)};
}

int channel_error(Rgb a, Rgb b) { return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)}); }

}  // namespace glidetrace
