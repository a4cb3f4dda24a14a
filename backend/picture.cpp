#include "backend/picture.h"

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

Picture to_picture(const PixelBuffer& buffer, const std::array<GammaRamp, 3>& gamma) {
  std::array<Rgb, 64> levels;
  for (uint32_t i = 0; i < levels.size(); ++i) {
    levels[i] = {gamma[0](uint8_t(widen(i, 0, 5))), gamma[1](uint8_t(widen(i, 0, 6))),
                 gamma[2](uint8_t(widen(i, 0, 5)))};
  }
  const Size size = buffer.size();
  Picture picture{size, std::vector<Rgb>(static_cast<size_t>(size.width) * static_cast<size_t>(size.height))};
  Rgb* out = picture.pixels.data();
  for (int y = 0; y < size.height; ++y) {
    for (const uint16_t pixel : buffer.row(y))
      *out++ = {levels[pixel >> 11].r, levels[pixel >> 5 & 63].g, levels[pixel & 31].b};
  }
  return picture;
}

}  // namespace glidetrace
