#include "format/base/tool/heap.h"

#include <malloc.h>

#include "format/base/bytes.h"

namespace glidetrace {

void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int kLargestBlock = 28 * kMebibyte, kMostKept = 128 * kMebibyte;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, kMostKept);
#endif
}

}  // namespace glidetrace
