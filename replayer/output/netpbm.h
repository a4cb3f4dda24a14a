#pragma once

#include "format/base/bytes.h"
#include "replayer/output/image.h"

namespace glidetrace {

// A binary PPM or PGM, or the first of a stream. Throws Error.
// stb heeds no range, mangles samples of two bytes and lets the header's numbers overflow.
Image decode_netpbm(Bytes file);

}  // namespace glidetrace
