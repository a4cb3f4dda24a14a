#pragma once

#include "format/base/bytes.h"

namespace glidetrace {

// Throws Error if a Huffman table is too long, or a scan needs one that the file lacks. Older releases of stb go beyond
// their memory in both cases.
void check_jpeg_tables(Bytes file);

}  // namespace glidetrace
