// Screenshots, and compressed textures.
#include "backend/voodoo/pixel/compressed_texel.h"
#include "format/base/error.h"
#include "replayer/compare/pixel_mismatch.h"
#include "replayer/output/image_file.h"
#include "tests/compare/picture_writer.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

void read_picture(Bytes input) {
  constexpr size_t kMostJudged = 4096;
  try {
    const Image image = decode_image(input);
    require(!image.pixels.empty() && std::ssize(image.pixels) == ptrdiff_t{image.size.width} * image.size.height,
            "a picture has its pixels");
    if (image.pixels.size() > kMostJudged) return;
    const Image black{image.size, image.is_deep, std::vector<Samples>(image.pixels.size())};
    require(Judge({.loose = true}).mismatch(image, black).size() <= Judge({}).mismatch(image, black).size(),
            "a loose judge finds no more than an exact one");
  } catch (const Error&) {
    // It is refused.
  }
}

std::vector<Buffer> picture_seeds() {
  const Picture picture{{3, 2}, {{1, 2, 3}, {200, 0, 0}, {}, {255, 255, 255}, {0, 90, 0}, {7, 7, 7}}};
  std::vector<Buffer> seeds;
  for (const std::string_view extension : {".png", ".bmp", ".tga", ".jpg", ".ppm"})
    seeds.push_back(encode_picture(picture, extension));
  append(seeds.emplace_back(), text_bytes("P5\n# deep\n2 1\n65535\nabcd"));
  return seeds;
}

void read_block(Bytes input) {
  using enum TexFormat;
  for (const TexFormat format : {kFxt1, kDxt1, kDxt2, kDxt3, kDxt4, kDxt5}) {
    if (input.size() < block_bytes(format)) continue;
    const Bytes block = input.last(block_bytes(format));
    for (int i = 0; i < (format == kFxt1 ? 32 : 16); ++i) {
      const Color texel = compressed_texel(format, block, i / 4, i % 4);
      require(unsigned(texel.r | texel.g | texel.b | texel.a) <= 255, "a texel's levels are bytes");
    }
  }
}

}  // namespace

const Target kBlocksTarget{"blocks", read_block, [] { return std::vector<Buffer>(1, Buffer(16)); }};
const Target kPicturesTarget{"pictures", read_picture, picture_seeds};

}  // namespace glidetrace::fuzz
