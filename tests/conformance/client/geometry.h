// Seeded numbers and vertices. Only + - * / are used, so that a seed gives the same calls on every host.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>

namespace title {

constexpr int kWidth = 640, kHeight = 480;

struct TmuVertex {
  float sow, tow, oow;
};

// Glide 2's GrVertex for two TMUs, in the order of 3dfx's header. Their reference pages give another.
struct Vertex {
  float x, y, z, r, g, b, ooz, a, oow;
  TmuVertex tmu0, tmu1;
};

// The distributions of <random> differ between libraries.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed * 0x9E3779B97F4A7C15 + 1) {}

  uint32_t bits() {
    state_ = state_ * 6364136223846793005 + 1442695040888963407;
    return uint32_t(state_ >> 32);
  }
  int below(int limit) { return int(uint64_t{bits()} * uint64_t(limit) >> 32); }
  float between(float low, float high) { return low + (high - low) * float(bits() >> 8) / float(1 << 24); }
  int pick(std::initializer_list<int> choices) { return choices.begin()[below(int(choices.size()))]; }

 private:
  uint64_t state_;
};

// To the chip's grid of 1/16 pixel, as Glide 2 asks of its callers.
inline float snap(float value) { return float(int(value * 16 + 32768.5F) - 32768) / 16; }

// A smooth wave between -1 and 1, with period 1.
inline float wave(float turns) {
  const float phase = turns + 4096 - float(int(turns + 4096));
  return phase < .5F ? 16 * phase * (.5F - phase) : 16 * (phase - .5F) * (phase - 1);
}

}  // namespace title
