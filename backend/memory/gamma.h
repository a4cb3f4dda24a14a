// The table between the front buffer and the screen: 32 entries a channel, interpolated.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "format/api/constants.h"

namespace glidetrace {

class GammaRamp {
 public:
  GammaRamp() { set_exponent(1); }

  void set_exponent(float gamma) {
    exponent_ = gamma > 0 ? gamma : 1;
    for (size_t i = 0; i < kGammaTableSize; ++i) {
      entries_[i] = static_cast<uint8_t>(std::lround(std::pow(8.0 * double(i) / 255, 1.0 / exponent_) * 255));
    }
  }
  void set_entry(size_t index, uint32_t value) { entries_[index] = static_cast<uint8_t>(value); }

  float last_exponent() const { return exponent_; }
  uint8_t entry(size_t index) const { return entries_[index]; }

  uint8_t operator()(uint8_t value) const {
    const size_t index = value / 8;
    const int next = index + 1 < kGammaTableSize ? entries_[index + 1] : 256;
    return static_cast<uint8_t>(entries_[index] + ((next - entries_[index]) * (value % 8) >> 3));
  }

  bool operator==(const GammaRamp&) const = default;

 private:
  float exponent_ = 1;
  std::array<uint8_t, kGammaTableSize> entries_{};
};

}  // namespace glidetrace
