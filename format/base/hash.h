// XXH3 for long contents, with the widest vectors that the processor has. The hashes are the same on all.
#pragma once

#include <array>
#include <cstdint>

#include "format/base/bytes.h"

namespace glidetrace {

using Hash128 = std::array<uint64_t, 2>;

uint64_t hash64(Bytes content);
Hash128 hash128(Bytes content);

}  // namespace glidetrace
