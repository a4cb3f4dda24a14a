// The scan converter's coordinates: the centres of pixels are whole numbers, and rows count from the top.
#pragma once

#include <cstdint>

namespace glidetrace::scan {

constexpr int kFractionBits = 8;
constexpr int32_t kOne = 1 << kFractionBits;
// Of a coordinate, in pixels. Products of two differences then fit 64 bits with room to spare.
constexpr int32_t kFarthest = 1 << 17;

// In 256ths of a pixel.
struct Point {
  int32_t x = 0;
  int32_t y = 0;

  bool operator==(const Point&) const = default;
};

// Which of its two end pixels a line draws.
enum class LineEnds : uint8_t { kBoth, kFirst, kLeftOrBottom };

// Halves go right, and up.
constexpr int column_of(int32_t x) { return (x + kOne / 2) >> kFractionBits; }
constexpr int row_of(int32_t y) { return (y + kOne / 2 - 1) >> kFractionBits; }

// Twice the area of a triangle: above 0 if it is clockwise on the screen.
constexpr int64_t turn(Point a, Point b, Point c) {
  return int64_t{b.x - a.x} * (c.y - a.y) - int64_t{b.y - a.y} * (c.x - a.x);
}

// The divisor is above 0.
constexpr int64_t floor_of(int64_t dividend, int64_t divisor) {
  return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

// The floors of start / divisor, (start + step) / divisor and so on, with no division for each.
class Quotients {
 public:
  Quotients(int64_t start, int64_t step, int64_t divisor)
      : whole_(floor_of(start, divisor)),
        rest_(start - whole_ * divisor),
        whole_step_(floor_of(step, divisor)),
        rest_step_(step - whole_step_ * divisor),
        divisor_(divisor) {}

  int64_t next() {
    const int64_t now = whole_;
    rest_ += rest_step_;
    const bool carries = rest_ >= divisor_;
    whole_ += whole_step_ + (carries ? 1 : 0);
    rest_ -= carries ? divisor_ : 0;
    return now;
  }

 private:
  int64_t whole_, rest_, whole_step_, rest_step_, divisor_;
};

}  // namespace glidetrace::scan
