// A vertex as the set-up unit takes it: in window coordinates, with a value for each of the chip's iterators.
#pragma once

#include <array>
#include <cstddef>

#include "format/glide/constants.h"

namespace glidetrace {

// kW, kFog and each TMU's W hold reciprocals; S and T are divided by w.
enum Iterator : size_t { kRed, kGreen, kBlue, kAlpha, kZ, kW, kFog, kFirstTmuIterator };
constexpr size_t kIteratorCount = kFirstTmuIterator + size_t{3} * kMaxTmus;

constexpr size_t s_iterator(int tmu) { return kFirstTmuIterator + 3 * static_cast<size_t>(tmu); }
constexpr size_t t_iterator(int tmu) { return s_iterator(tmu) + 1; }
constexpr size_t w_iterator(int tmu) { return s_iterator(tmu) + 2; }

struct Corner {
  std::array<float, kIteratorCount> values;
  float x;
  float y;
};

}  // namespace glidetrace
