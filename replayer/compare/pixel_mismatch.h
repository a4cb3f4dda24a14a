// Where two pictures of one size differ, in what the user cares about.
#pragma once

#include <vector>

#include "replayer/output/image.h"

namespace glidetrace {

struct MismatchedPixel {
  int x = 0;
  int y = 0;
  int distance = 0;  // in the channel that differs most, in the pictures' own steps
};

using Mismatch = std::vector<MismatchedPixel>;  // row by row, from the top

struct Criteria {
  int tolerance = 0;       // how far a channel may be off, out of 255
  int deep_tolerance = 0;  // the same in steps of 16 bits, for pictures that have those
  bool loose = false;      // see structure.h
  uint64_t allowed_pixels = 0;
  std::vector<Rect> regions;  // if there are any, no other pixel counts
  std::vector<Rect> ignored;

  int tolerance_for(bool is_deep) const {
    return is_deep ? std::max(tolerance * kDeepStep, deep_tolerance) : tolerance;
  }
  bool counts(int x, int y) const;
  bool is_exact() const {
    return tolerance == 0 && deep_tolerance == 0 && !loose && allowed_pixels == 0 && regions.empty() && ignored.empty();
  }
};

class Judge {
 public:
  explicit Judge(Criteria criteria) : criteria_(std::move(criteria)) {}

  const Criteria& criteria() const { return criteria_; }
  // Of two with the same size and bits. Empty if no more differ than are allowed to.
  Mismatch mismatch(const Image& a, const Image& b);
  Mismatch mismatch(const Surface& a, const Surface& b);
  // For a picture that is known to be right.
  void pass(Size size);
  // Throws Error if the regions have left no pixel of any picture to compare.
  void require_sight() const;

 private:
  Criteria criteria_;
  std::optional<Size> last_size_;
  bool saw_pixels_ = false;
};

// Both need a pixel.
Rect bounds_of(const Mismatch& mismatch);
const MismatchedPixel& worst_of(const Mismatch& mismatch);

}  // namespace glidetrace
