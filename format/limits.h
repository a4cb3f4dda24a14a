// What a trace may hold. Each limit is well above what titles bring, and a reader refuses what goes beyond it.
#pragma once

#include "format/base/bytes.h"

namespace glidetrace {

constexpr size_t kMaxDataBytes = 32 * kMebibyte;  // behind one pointer
constexpr uint32_t kMaxVertices = 1U << 19;       // in one call
constexpr size_t kMaxSegmentBytes = 128 * kMebibyte;
constexpr size_t kMaxHeaderBytes = kMebibyte;
constexpr size_t kMaxIndexBytes = 64 * kMebibyte;
constexpr size_t kMaxSegments = size_t{1} << 21;       // in an index: two terabytes of calls
constexpr uint32_t kMaxBoardMemory = 128 * kMebibyte;  // of one TMU, or of the frame buffer

}  // namespace glidetrace
