#pragma once

#include <deque>
#include <future>

#include "backend/picture.h"
#include "backend/texture.h"
#include "format/base/bytes.h"
#include "format/base/text.h"
#include "replayer/output/image.h"

namespace glidetrace {

enum class PngChannels : uint8_t { kGrey16, kRgb, kRgba };

// Rows from the top, without gaps.
Buffer encode_png(Size size, PngChannels channels, Bytes pixels);

inline Buffer encode_png(const Picture& picture) {
  return encode_png(picture.size, PngChannels::kRgb, std::as_bytes(std::span(picture.pixels)));
}

// Without its alpha, and whatever it says of gamma. Throws Error.
Image decode_png(Bytes file);
TextureImage decode_png_with_alpha(Bytes file);

// Compressing a picture takes longer than drawing it, so several are under way at once.
class PngWriter {
 public:
  // Each throws the Error of any earlier picture.
  void write(Path path, Size size, PngChannels channels, Buffer pixels);
  void finish();

 private:
  void wait_for_oldest();

  std::deque<std::future<void>> pending_;
};

}  // namespace glidetrace
