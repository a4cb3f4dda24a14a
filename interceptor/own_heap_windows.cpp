// ExitProcess kills the other threads wherever they are, and one that dies in a heap leaves it broken. So our DLLs keep
// out of the C library's heap, which the title shares, and take a new one for the work that is left after that.
#include <windows.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "format/base/thread.h"

// The linker gives these names to the C library's functions, and their own to those below.
extern "C" decltype(free) __real_free;
extern "C" decltype(realloc) __real_realloc;

namespace glidetrace {
namespace {

// In front of each block. Some that we free, such as getcwd's, are the C library's and have its header there.
struct BlockHeader {
  uintptr_t seal;
  size_t size;

  uintptr_t seal_for(HANDLE heap) const { return std::bit_cast<uintptr_t>(this) ^ std::bit_cast<uintptr_t>(heap); }
  bool is_from(HANDLE heap) const { return heap != nullptr && seal == seal_for(heap); }
};
static_assert(sizeof(BlockHeader) == MEMORY_ALLOCATION_ALIGNMENT);

constinit std::atomic<HANDLE> first_heap = nullptr;
constinit std::atomic<HANDLE> last_heap = nullptr;

// Each is made when there is one thread to ask: as the DLL is loaded, and as the process ends.
HANDLE sound_heap() {
  std::atomic<HANDLE>& heap = other_threads_were_killed() ? last_heap : first_heap;
  if (heap == nullptr) heap = HeapCreate(0, 0, 0);
  return heap;
}

[[gnu::constructor]] void make_first_heap() { sound_heap(); }

BlockHeader* header_of(void* block) { return static_cast<BlockHeader*>(block) - 1; }

void* allocate(size_t size, DWORD flags) {
  const HANDLE heap = sound_heap();
  if (heap == nullptr || size > SIZE_MAX - sizeof(BlockHeader)) return nullptr;
  auto* const header = static_cast<BlockHeader*>(HeapAlloc(heap, flags, sizeof(BlockHeader) + size));
  if (header == nullptr) return nullptr;
  *header = {header->seal_for(heap), size};
  return header + 1;
}

}  // namespace

extern "C" void* __wrap_malloc(size_t size) { return allocate(size, 0); }

extern "C" void* __wrap_calloc(size_t count, size_t each) {
  size_t size = 0;
  return __builtin_mul_overflow(count, each, &size) ? nullptr : allocate(size, HEAP_ZERO_MEMORY);
}

extern "C" void __wrap_free(void* block) {
  if (block == nullptr) return;
  BlockHeader* const header = header_of(block);
  if (const HANDLE heap = sound_heap(); header->is_from(heap)) {
    header->seal = 0;
    HeapFree(heap, 0, header);
  } else if (!other_threads_were_killed()) {
    __real_free(block);
  }
}

extern "C" void* __wrap_realloc(void* block, size_t size) {
  if (block == nullptr) return allocate(size, 0);
  const BlockHeader* const header = header_of(block);
  if (!header->is_from(first_heap) && !header->is_from(last_heap)) return __real_realloc(block, size);
  void* const moved = allocate(size, 0);
  if (moved == nullptr) return nullptr;
  std::memcpy(moved, block, std::min(size, header->size));
  __wrap_free(block);
  return moved;
}

}  // namespace glidetrace

// The C++ library's would go to _aligned_malloc, past the functions above. Its other aligned forms call these.
void* operator new(size_t size, std::align_val_t alignment) {
  const size_t step = std::max(static_cast<size_t>(alignment), sizeof(void*));
  auto* const block = static_cast<std::byte*>(size > SIZE_MAX - step ? nullptr : std::malloc(size + step));
  if (block == nullptr) throw std::bad_alloc();
  std::byte* const aligned = block + step - std::bit_cast<uintptr_t>(block) % step;
  std::memcpy(aligned - sizeof block, &block, sizeof block);
  return aligned;
}

void operator delete(void* aligned, std::align_val_t /*alignment*/) noexcept {
  if (aligned != nullptr) std::free(static_cast<void**>(aligned)[-1]);
}

void operator delete(void* aligned, size_t /*size*/, std::align_val_t alignment) noexcept {
  operator delete(aligned, alignment);
}
