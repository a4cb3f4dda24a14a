// The table between the front buffer and the screen. One of fewer than 256 entries a channel is interpolated.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>

#include "format/glide/constants.h"

namespace glidetrace {

class GammaRamp {
 public:
  GammaRamp() : GammaRamp(kVoodooGammaEntries) {}
  // It starts linear.
  explicit GammaRamp(uint32_t entries) : size_(entries) { set_exponent(1); }

  void set_exponent(float gamma) {
    exponent_ = gamma > 0 ? gamma : 1;
    for (uint32_t i = 0; i < size_; ++i) {
      entries_[i] = static_cast<uint8_t>(std::lround(std::pow(double(i * step()) / 255, 1.0 / exponent_) * 255));
    }
  }
  void set_entry(size_t index, uint32_t value) { entries_[index] = static_cast<uint8_t>(value); }

  float last_exponent() const { return exponent_; }
  std::span<const uint8_t> entries() const { return std::span(entries_).first(size_); }
  bool is_as_it_started() const { return *this == GammaRamp(size_); }

  uint8_t operator()(uint8_t value) const {
    const uint32_t index = value / step();
    const int next = index + 1 < size_ ? entries_[index + 1] : 256;
    return static_cast<uint8_t>((entries_[index] * int(step() - value % step()) + next * int(value % step())) /
                                int(step()));
  }

  bool operator==(const GammaRamp&) const = default;

 private:
  uint32_t step() const { return kMaxGammaEntries / size_; }

  uint32_t size_;
  float exponent_ = 1;
  std::array<uint8_t, kMaxGammaEntries> entries_{};
};

}  // namespace glidetrace
