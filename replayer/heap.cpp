#include "replayer/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

#include "format/base/bytes.h"

namespace glidetrace {

// One large block is marked and freed again. These settings make malloc keep it, and serve every thread from it.
void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 * kMebibyte;
  constexpr int kBlock = 12 * kHugePage;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kBlock + 2 * kHugePage);
  mallopt(M_TRIM_THRESHOLD, 2 * kBlock);
  const std::unique_ptr<void, decltype(&std::free)> block(std::aligned_alloc(kHugePage, kBlock), std::free);
  if (block) madvise(block.get(), kBlock, MADV_HUGEPAGE);
#endif
}

}  // namespace glidetrace
