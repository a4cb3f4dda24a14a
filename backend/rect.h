#pragma once

#include <algorithm>
#include <cstdint>

#include "format/api/screen.h"

namespace glidetrace {

struct Pixel {
  int x = 0;
  int y = 0;  // from the top

  bool operator==(const Pixel&) const = default;
};

// Pixels from left and top up to, but not including, right and bottom. Row 0 is the top of the screen.
struct Rect {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  int width() const { return right - left; }
  int height() const { return bottom - top; }
  bool empty() const { return left >= right || top >= bottom; }
  uint64_t pixel_count() const {
    return empty() ? 0 : uint64_t(int64_t{right} - left) * uint64_t(int64_t{bottom} - top);
  }
  bool contains(int x, int y) const { return x >= left && x < right && y >= top && y < bottom; }
  bool contains(const Rect& other) const { return other.empty() || (*this & other) == other; }

  Rect operator&(const Rect& other) const {
    return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
            std::min(bottom, other.bottom)};
  }
  Rect operator|(const Rect& other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
            std::max(bottom, other.bottom)};
  }
  Rect upside_down(int screen_height) const { return {left, screen_height - bottom, right, screen_height - top}; }

  bool operator==(const Rect&) const = default;
};

// Holds every pixel of every buffer.
constexpr Rect kAnywhere{0, 0, kMaxScreenSide, kMaxScreenSide};

}  // namespace glidetrace
