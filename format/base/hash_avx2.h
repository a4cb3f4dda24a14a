// For hash.cpp. These are compiled for AVX2, so they use no inline function that other files have too.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace glidetrace {

uint64_t hash64_with_avx2(const std::byte* content, size_t size);
std::array<uint64_t, 2> hash128_with_avx2(const std::byte* content, size_t size);

}  // namespace glidetrace
