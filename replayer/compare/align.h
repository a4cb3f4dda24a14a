// Matches the items of two sequences in order, in about linear time whatever they hold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace glidetrace {

struct AlignedPair {
  size_t a = 0;
  size_t b = 0;

  bool operator==(const AlignedPair&) const = default;
};

// A common subsequence, which is long and need not be the longest.
std::vector<AlignedPair> align_keys(std::span<const uint64_t> a, std::span<const uint64_t> b);

}  // namespace glidetrace
