// Memory that another core had last takes as long to come as many triangles take to draw, so it is asked for early.
#pragma once

#include "format/base/bytes.h"

#if defined(__i386__) || defined(__x86_64__)
#include <cpuid.h>
#endif

namespace glidetrace {

constexpr size_t kCacheLine = 64;
constexpr size_t kPrefetchDistance = 2 * kKibibyte;  // when going through calls

inline void prefetch_to_read(const std::byte* memory, size_t lines) {
  for (size_t line = 0; line < lines; ++line) __builtin_prefetch(memory + line * kCacheLine);
}

#if defined(__i386__) || defined(__x86_64__)
// The compiler will not use the instruction that takes a line from the other core, since old processors lack it.
inline const bool kHasPrefetchw = [] {
  unsigned unused = 0;
  unsigned features = 0;
  return __get_cpuid(0x80000001, &unused, &unused, &features, &unused) != 0 && (features & bit_PRFCHW) != 0;
}();

inline void prefetch_to_write(const std::byte* memory, size_t lines) {
  if (!kHasPrefetchw) return;
  for (size_t line = 0; line < lines; ++line) asm volatile("prefetchw (%0)" : : "r"(memory + line * kCacheLine));
}
#else
inline void prefetch_to_write(const std::byte* memory, size_t lines) {
  for (size_t line = 0; line < lines; ++line) __builtin_prefetch(memory + line * kCacheLine, 1);
}
#endif

}  // namespace glidetrace
