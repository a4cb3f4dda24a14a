#include "replayer/output/buffer_image.h"

#include <fmt/core.h>

namespace glidetrace {

BufferImage color_image(const Surface& surface, const std::optional<GammaTable>& gamma) {
  const Picture picture = to_picture(surface, gamma);
  const Bytes pixels = std::as_bytes(std::span(picture.pixels));
  return {picture.size, PngChannels::kRgb, {pixels.begin(), pixels.end()}};
}

BufferImage grey_image(const Surface& surface) {
  BufferImage image{surface.size(), PngChannels::kGrey16};
  for (const Samples grey : to_image(surface).pixels) append_value(image.pixels, grey[0]);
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
