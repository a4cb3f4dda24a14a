#include "replayer/explainer.h"

#include <algorithm>

namespace glidetrace {

uint32_t StoredTexture::intact_bytes() const {
  uint32_t bytes = 0;
  for (const Level& level : levels) {
    for (const ByteRange part : level.intact) bytes += part.size;
  }
  return bytes;
}

bool StoredTexture::has_download(uint64_t serial) const {
  return serial != 0 && std::ranges::count(levels, serial, &Level::serial) > 0;
}

}  // namespace glidetrace
