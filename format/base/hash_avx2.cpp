#include "format/base/hash_avx2.h"

#include <xxhash.h>

namespace glidetrace {

uint64_t hash64_with_avx2(const std::byte* content, size_t size) { return XXH3_64bits(content, size); }

std::array<uint64_t, 2> hash128_with_avx2(const std::byte* content, size_t size) {
  const XXH128_hash_t hash = XXH3_128bits(content, size);
  return {hash.low64, hash.high64};
}

}  // namespace glidetrace
