#include "replayer/output/buffer_image.h"

#include <fmt/core.h>

namespace glidetrace {

BufferImage color_image(const PixelBuffer& buffer, const std::array<GammaRamp, 3>& gamma) {
  const Picture picture = to_picture(buffer, gamma);
  const Bytes pixels = std::as_bytes(std::span(picture.pixels));
  return {picture.size, PngChannels::kRgb, {pixels.begin(), pixels.end()}};
}

BufferImage depth_image(const PixelBuffer& aux) {
  BufferImage image{aux.size(), PngChannels::kGrey16};
  for (int y = 0; y < aux.size().height; ++y) append(image.pixels, std::as_bytes(aux.row(y)));
  return image;
}

BufferImage alpha_image(const PixelBuffer& aux) {
  BufferImage image = depth_image(aux);
  for (size_t i = 0; i < image.pixels.size(); i += 2) image.pixels[i + 1] = image.pixels[i];
  return image;
}

Buffer encode_netpbm(const BufferImage& image) {
  const bool grey = image.channels == PngChannels::kGrey16;
  const std::string header =
      fmt::format("P{}\n{} {}\n{}\n", grey ? 5 : 6, image.size.width, image.size.height, grey ? 65535 : 255);
  Buffer file;
  append(file, text_bytes(header));
  append(file, image.pixels);
  for (size_t i = header.size(); grey && i < file.size(); i += 2) std::swap(file[i], file[i + 1]);  // big-endian
  return file;
}

}  // namespace glidetrace
