#include "replayer/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <vector>

#include "format/base/bytes.h"

namespace glidetrace {

// Large blocks are marked and freed again. These settings make malloc keep them, and serve every thread from them.
void prefer_huge_pages() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 * kMebibyte;
  constexpr int kBlock = 12 * kHugePage;
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kBlock + 2 * kHugePage);
  constexpr int kBlocks = 5;
  mallopt(M_TRIM_THRESHOLD, (kBlocks + 1) * (kBlock + kHugePage));
  std::vector<std::unique_ptr<void, decltype(&std::free)>> blocks;
  blocks.reserve(kBlocks);
  while (blocks.size() < kBlocks && blocks.emplace_back(std::aligned_alloc(kHugePage, kBlock), std::free))
    madvise(blocks.back().get(), kBlock, MADV_HUGEPAGE);
#endif
}

}  // namespace glidetrace
