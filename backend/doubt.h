// The pixels of a buffer that may differ from those of a full replay, since drawing was left out. It errs on the side
// of doubt.
#pragma once

#include <cstdint>

#include "backend/rect.h"

namespace glidetrace {

class Doubt {
 public:
  const Rect& area() const { return area_; }
  uint32_t bits() const { return bits_; }

  bool touches(const Rect& where, uint32_t bits) const {
    return (bits & bits_) != 0 && !cleared_.contains(where & area_);
  }

  void add(const Rect& where, uint32_t bits) {
    if (bits == 0 || where.empty()) return;
    area_ = area_ | where;
    bits_ |= bits;
    if (!(cleared_ & where).empty()) cleared_ = {};
  }

  // These bits have been given known values.
  void settle(const Rect& where, uint32_t bits) {
    if (where.contains(area_)) {
      bits_ &= ~bits;
      if (bits_ == 0) *this = {};
    } else if ((bits_ & ~bits) == 0) {
      cleared_ = where;
      if (where.left <= area_.left && where.right >= area_.right) cut(area_.top, area_.bottom, where.top, where.bottom);
      if (where.top <= area_.top && where.bottom >= area_.bottom) cut(area_.left, area_.right, where.left, where.right);
    }
  }

 private:
  // Takes one stretch from either end of another.
  static void cut(int& start, int& end, int known_start, int known_end) {
    if (known_start <= start) start = std::max(start, known_end);
    if (known_end >= end) end = std::min(end, known_start);
  }

  Rect area_;
  uint32_t bits_ = 0;  // of each pixel there
  Rect cleared_;       // has none of it
};

}  // namespace glidetrace
