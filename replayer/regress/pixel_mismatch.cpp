#include "replayer/regress/pixel_mismatch.h"

#include <algorithm>
#include <cstdlib>

#include "backend/picture.h"

namespace glidetrace {

Mismatch find_mismatch(const Surface& a, const Surface& b, int tolerance) {
  Mismatch mismatch;
  for (int y = 0; y < a.size().height; ++y) {
    if (a.format() == b.format() && same_bytes(a.row(y), b.row(y))) continue;
    for (int x = 0; x < a.size().width; ++x) {
      const int distance = channel_error(to_rgb(a.color_at(x, y)), to_rgb(b.color_at(x, y)));
      if (distance > tolerance) mismatch.push_back({x, y, a.at(x, y), b.at(x, y), distance});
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
