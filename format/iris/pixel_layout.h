// How rectangles of pixels and the images of textures lie in a title's memory. Within a 32-bit word, the first pixel is
// in the highest bits.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "format/iris/functions.h"

namespace glidetrace::iris {

// What pixmode has set.
struct PixelModes {
  std::array<int32_t, size_t(PixelMode::kPM_ZDATA) + 1> values{0, 0, 0, 0, 0, 32};

  int32_t operator[](PixelMode mode) const { return values[static_cast<size_t>(mode)]; }
  bool operator==(const PixelModes&) const = default;
};

constexpr int kMaxTextureSide = 2048;

struct PixelLayout {
  int width = 0;
  int height = 0;
  int bits = 32;
  int skipped_bits = 0;     // at the start of each row
  size_t stride_words = 0;  // if not 0, from one row to the next

  // For a call that starts with two corners. A rectangle with a side beyond the limit is empty.
  static PixelLayout of_rectangle(const Call& call, const PixelModes& modes = {}) {
    const int64_t across = std::abs(int64_t{whole(call, 2)} - whole(call, 0)) + 1;
    const int64_t up = std::abs(int64_t{whole(call, 3)} - whole(call, 1)) + 1;
    if (std::max(across, up) > kMaxScreenSide) return {};
    return {int(across), int(up), modes[PixelMode::kPM_SIZE], modes[PixelMode::kPM_OFFSET],
            size_t(modes[PixelMode::kPM_STRIDE])};
  }
  // For a call of texdef2d. It is empty if that has no valid shape.
  static PixelLayout of_texture(const Call& call) {
    const int components = whole(call, 1), across = whole(call, 2), up = whole(call, 3);
    if (components < 1 || components > 4 || std::min(across, up) < 1 || std::max(across, up) > kMaxTextureSide)
      return {};
    return {across, up, 8 * components};
  }

  size_t pixel_count() const { return size_t(width) * size_t(height); }
  size_t row_bytes() const { return size_t(skipped_bits + width * bits + 31) / 32 * 4; }
  size_t stride_bytes() const { return stride_words != 0 ? 4 * stride_words : row_bytes(); }
  // From the first word to the last.
  uint64_t bytes() const { return height == 0 ? 0 : uint64_t(height - 1) * stride_bytes() + row_bytes(); }

  uint32_t get(Bytes row, int x) const {
    const auto [at, shift] = place_of(x);
    const uint64_t pair = uint64_t{load<uint32_t>(&row[at])} << 32 | (shift < 32 ? load<uint32_t>(&row[at + 4]) : 0);
    return static_cast<uint32_t>(pair >> shift) & mask();
  }
  // Into a row that starts as zeros.
  void put(MutableBytes row, int x, uint32_t pixel) const {
    const auto [at, shift] = place_of(x);
    const uint64_t pair = uint64_t{pixel & mask()} << shift;
    store(&row[at], load<uint32_t>(&row[at]) | static_cast<uint32_t>(pair >> 32));
    if (shift < 32) store(&row[at + 4], static_cast<uint32_t>(pair));
  }

 private:
  uint32_t mask() const { return UINT32_MAX >> (32 - bits); }
  // The offset of the word that a pixel starts in, and its shift within that word and the next.
  std::pair<size_t, int> place_of(int x) const {
    const int bit = skipped_bits + x * bits;
    return {size_t(bit / 32) * 4, 64 - bit % 32 - bits};
  }
};

}  // namespace glidetrace::iris
