// What sees each block as the first stage finds it. The usual depth tests are made here, where depth is one addition
// away from that of the last block, and a hidden block never enters the queue.
#if defined(GLIDETRACE_SIEVE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_SIEVE_INL_H
#undef GLIDETRACE_SIEVE_INL_H
#else
#define GLIDETRACE_SIEVE_INL_H
#endif

#include "backend/voodoo/raster/fast/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// These two step over a triangle, from the place that go_to() names.
class ZWalk {
 public:
  HWY_INLINE explicit ZWalk(const Triangle& triangle)
      : plane_(triangle.z), first_block_(Place(0, 0).at(plane_)), at_(first_block_) {}

  HWY_INLINE void go_to(int column, int row) { at_ = hn::Add(first_block_, all_bits(offset(column, row))); }
  HWY_INLINE void step(int columns, int rows) { at_ = hn::Add(at_, all_bits(offset(columns, rows))); }
  HWY_INLINE Ints depth(Mask wanted) const { return iterated_z(at_, wanted); }

 private:
  HWY_INLINE uint32_t offset(int columns, int rows) const {
    return uint32_t(columns) * plane_.dx + uint32_t(rows) * plane_.dy;
  }

  Plane32 plane_;
  Ints first_block_;
  Ints at_;
};

class WWalk {
 public:
  HWY_INLINE explicit WWalk(const Triangle& triangle)
      : plane_(triangle.w), first_block_(Place(0, 0).halves(plane_)), at_(first_block_) {}

  HWY_INLINE void go_to(int column, int row) { at_ = moved(first_block_, column, row); }
  HWY_INLINE void step(int columns, int rows) { at_ = moved(at_, columns, rows); }
  HWY_INLINE Ints depth(Mask /*wanted*/) const { return floating_w(at_); }

 private:
  HWY_INLINE Halves moved(const Halves& from, int columns, int rows) const {
    const Doubles offset = hn::Set(dd, columns * plane_.dx + rows * plane_.dy);
    return {hn::Add(from.first, offset), hn::Add(from.second, offset)};
  }

  Plane64 plane_;
  Halves first_block_;
  Halves at_;
};

struct NoWalk {
  HWY_INLINE explicit NoWalk(const Triangle& /*triangle*/) {}
  HWY_INLINE void go_to(int /*column*/, int /*row*/) {}
  HWY_INLINE void step(int /*columns*/, int /*rows*/) {}
};

// The queue's members of the same names, kept in registers while it fills.
struct Filling {
  size_t size = 0;
  uint64_t pixels = 0;

  HWY_INLINE void store(Queue& queue) const {
    queue.size = size;
    queue.pixels = pixels;
  }
};

template <class Walk, bool kWrites>
class Sieve {
 public:
  static constexpr bool kTests = !std::is_same_v<Walk, NoWalk>;

  HWY_INLINE Sieve(const DrawState& state, const Triangle& triangle)
      : triangle_(triangle),
        walk_(triangle),
        test_(state.pipeline.depth_test),
        stride_(state.aux.stride),
        corner_{triangle.bounds.left, triangle.bounds.top},
        corner_pixels_(kTests ? state.aux.at<false>(triangle.bounds.left, triangle.bounds.top) : nullptr) {}

  // From the corner of the triangle's bounds.
  HWY_INLINE void go_to(int column, int row) {
    walk_.go_to(column, row);
    const Block::Position once{column, row};
    position_ = corner_ + __builtin_shufflevector(once, once, 0, 1, 0, 1);
    if constexpr (kTests) pixels_ = corner_pixels_ + (column + row * stride_);
  }
  HWY_INLINE void step(int columns, int rows) {
    walk_.step(columns, rows);
    position_ += Block::Position{columns, rows, columns, rows};
    if constexpr (kTests) pixels_ += columns + rows * stride_;
  }

  // Adds the block to the queue, if any of its pixels is left.
  HWY_INLINE void offer(Mask inside, Queue& queue, Filling& filling) {
    const size_t size = filling.size;
    if constexpr (kTests) {
      const Ints depth = queue.depth[size] = walk_.depth(inside);
      inside = hn::And(inside, test_.passes(depth, load_pixels(pixels_, stride_)));
      if constexpr (kWrites) store_pixels(depth, inside, pixels_, stride_);
    }
    queue.blocks[size].set(triangle_, position_);
    queue.alive[size] = inside;
    const uint64_t left = count(inside);
    filling.pixels += left;
    filling.size += left != 0 ? 1 : 0;
  }

 private:
  const Triangle& triangle_;
  Walk walk_;
  Comparison test_;
  int stride_;
  Block::Position corner_;
  uint16_t* corner_pixels_;
  Block::Position position_{};
  uint16_t* pixels_ = nullptr;
};

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
