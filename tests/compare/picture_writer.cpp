#include "tests/compare/picture_writer.h"

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STB_IMAGE_WRITE_STATIC
#include <stb/stb_image_write.h>

#include "replayer/output/buffer_image.h"

namespace glidetrace {

Buffer encode_picture(const Picture& picture, std::string_view extension) {
  constexpr int kChannels = 3, kQuality = 90;
  if (extension == ".png") return encode_png(picture);
  if (extension == ".ppm") return encode_netpbm(color_image(to_surface(picture, kPixels8888), std::nullopt));
  Buffer file;
  const auto keep = [](void* to, void* bytes, int count) {
    append(*static_cast<Buffer*>(to), {static_cast<const std::byte*>(bytes), static_cast<size_t>(count)});
  };
  const auto [width, height] = picture.size;
  if (extension == ".bmp") stbi_write_bmp_to_func(keep, &file, width, height, kChannels, picture.pixels.data());
  if (extension == ".tga") stbi_write_tga_to_func(keep, &file, width, height, kChannels, picture.pixels.data());
  if (extension == ".jpg")
    stbi_write_jpg_to_func(keep, &file, width, height, kChannels, picture.pixels.data(), kQuality);
  return file;
}

}  // namespace glidetrace
