// A colour, depth or alpha buffer as an image to be written.
#pragma once

#include "replayer/output/png.h"

namespace glidetrace {

struct BufferImage {
  Size size;
  PngChannels channels = PngChannels::kRgb;  // or kGrey16
  Buffer pixels;
};

BufferImage color_image(const Surface& surface, const std::optional<GammaTable>& gamma);
// Its value in 16 bits: the top ones of a longer one, or a shorter one repeated.
BufferImage grey_image(const Surface& surface);

// A PPM or a PGM. ffmpeg reads a stream of them.
Buffer encode_netpbm(const BufferImage& image);

}  // namespace glidetrace
