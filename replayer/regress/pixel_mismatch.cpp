#include "replayer/regress/pixel_mismatch.h"

#include <algorithm>
#include <cstdlib>

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {

int MismatchedPixel::distance() const {
  const auto channel = [this](int shift, int bits) {
    return std::abs(static_cast<int>(widen(a, shift, bits)) - static_cast<int>(widen(b, shift, bits)));
  };
  return std::max({channel(11, 5), channel(5, 6), channel(0, 5)});
}

Mismatch find_mismatch(const PixelBuffer& a, const PixelBuffer& b, int tolerance) {
  Mismatch mismatch;
  for (int y = 0; y < a.size().height; ++y) {
    if (std::ranges::equal(a.row(y), b.row(y))) continue;
    for (int x = 0; x < a.size().width; ++x) {
      const MismatchedPixel pixel{x, y, a.row(y)[x], b.row(y)[x]};
      if (pixel.a != pixel.b && pixel.distance() > tolerance) mismatch.push_back(pixel);
    }
  }
  return mismatch;
}

Rect bounds_of(const Mismatch& mismatch) {
  Rect box{kMaxScreenSide, kMaxScreenSide, 0, 0};
  for (const MismatchedPixel& pixel : mismatch) box = box | Rect{pixel.x, pixel.y, pixel.x + 1, pixel.y + 1};
  return box;
}

const MismatchedPixel& worst_of(const Mismatch& mismatch) {
  return *std::ranges::max_element(mismatch, {}, &MismatchedPixel::distance);
}

}  // namespace glidetrace
