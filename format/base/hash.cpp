#include "format/base/hash.h"

#include <xxhash.h>

#include "format/base/hash_avx2.h"

namespace glidetrace {

uint64_t hash64(Bytes content) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return hash64_with_avx2(content.data(), content.size());
#endif
  return XXH3_64bits(content.data(), content.size());
}

Hash128 hash128(Bytes content) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return hash128_with_avx2(content.data(), content.size());
#endif
  const XXH128_hash_t hash = XXH3_128bits(content.data(), content.size());
  return {hash.low64, hash.high64};
}

}  // namespace glidetrace
