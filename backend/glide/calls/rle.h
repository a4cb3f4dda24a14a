// Glide's two run-length encodings.
#pragma once

#include <optional>

#include "format/glide/functions.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

// GR_LFB_SRC_FMT_RLE16: words of a 16-bit colour below a signed 16-bit count. Counts below 1 stand for nothing.
Buffer encode_rle16(Bytes pixels);
Buffer decode_rle16(Bytes runs, size_t pixel_count);

// The rows that a call of ConvertAndDownloadRle puts into level `shape.small`. Nothing if the call is malformed.
std::optional<Buffer> expand_rle_bitmap(const Call& call, const TextureShape& shape);

}  // namespace glidetrace
