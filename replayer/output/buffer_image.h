// A colour, depth or alpha buffer as an image to be written.
#pragma once

#include "replayer/output/png.h"

namespace glidetrace {

struct BufferImage {
  Size size;
  PngChannels channels = PngChannels::kRgb;  // or kGrey16
  Buffer pixels;
};

BufferImage color_image(const PixelBuffer& buffer, const std::array<GammaRamp, 3>& gamma);
// The stored 16 bits.
BufferImage depth_image(const PixelBuffer& aux);
// The stored 8 bits, twice.
BufferImage alpha_image(const PixelBuffer& aux);

// A PPM or a PGM. ffmpeg reads a stream of them.
Buffer encode_netpbm(const BufferImage& image);

}  // namespace glidetrace
