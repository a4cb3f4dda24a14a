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

// These step over a triangle a block at a time. They start at the left of its bounds in `first_row`, and go_to() counts
// from there.
class ZWalk {
 public:
  HWY_INLINE ZWalk(const Triangle& triangle, int first_row)
      : plane_(triangle.z), first_block_(Place(0, first_row).at(plane_)), at_(first_block_) {}

  HWY_INLINE void go_to(int column, int row) {
    at_ = hn::Add(first_block_, all_bits(uint32_t(column) * plane_.dx + uint32_t(row) * plane_.dy));
  }
  HWY_INLINE void step_across() { at_ = hn::Add(at_, all_bits(kBlockWidth * plane_.dx)); }
  HWY_INLINE void step_down() { at_ = hn::Add(at_, all_bits(kBlockHeight * plane_.dy)); }
  HWY_INLINE Ints depth(Mask wanted) const { return iterated_z(at_, wanted); }

 private:
  Plane32 plane_;
  Ints first_block_;
  Ints at_;
};

class WWalk {
 public:
  HWY_INLINE WWalk(const Triangle& triangle, int first_row)
      : plane_(triangle.w), first_row_(first_row), at_(Place(0, first_row).halves(plane_)) {}

  HWY_INLINE void go_to(int column, int row) { at_ = Place(column, first_row_ + row).halves(plane_); }
  HWY_INLINE void step_across() { step(plane_.dx, kBlockWidth); }
  HWY_INLINE void step_down() { step(plane_.dy, kBlockHeight); }
  HWY_INLINE Ints depth(Mask /*wanted*/) const { return floating_w(at_); }

 private:
  HWY_INLINE void step(double each, double pixels) {
    const Doubles offset = hn::Mul(hn::Set(dd, each), hn::Set(dd, pixels));
    at_ = {hn::Add(at_.first, offset), hn::Add(at_.second, offset)};
  }

  Plane64 plane_;
  int first_row_;
  Halves at_;
};

struct NoWalk {
  HWY_INLINE NoWalk(const Triangle& /*triangle*/, int /*first_row*/) {}
  HWY_INLINE void go_to(int /*column*/, int /*row*/) {}
  HWY_INLINE void step_across() {}
  HWY_INLINE void step_down() {}
};

// What is the same for all the triangles of a state.
struct DepthTest {
  HWY_INLINE explicit DepthTest(const DrawState& state) : comparison(state.pipeline.depth_test), buffer(state.aux) {}

  Comparison comparison;
  Pixels buffer;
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

  // It starts at the left of the triangle's bounds in row `top` of the screen, and go_to() counts from there.
  HWY_INLINE Sieve(const DepthTest& test, const Triangle& triangle, int top)
      : triangle_(triangle),
        walk_(triangle, top - triangle.bounds.top),
        test_(test.comparison),
        stride_(test.buffer.stride),
        first_position_{triangle.bounds.left, top, 0, top - triangle.bounds.top},
        first_pixels_(kTests ? test.buffer.at<false>(triangle.bounds.left, top) : nullptr) {}

  HWY_INLINE void go_to(int column, int row) {
    walk_.go_to(column, row);
    const Block::Position once{column, row};
    position_ = first_position_ + __builtin_shufflevector(once, once, 0, 1, 0, 1);
    if constexpr (kTests) pixels_ = first_pixels_ + (column + row * stride_);
  }
  HWY_INLINE void step_across() {
    walk_.step_across();
    step(kBlockWidth, 0);
  }
  HWY_INLINE void step_down() {
    walk_.step_down();
    step(0, kBlockHeight);
  }

  // Adds the block to the queue, if any of its pixels is left.
  HWY_INLINE void offer(Mask inside, Queue& queue, Filling& filling) {
    const size_t size = filling.size;
    if constexpr (kTests) {
      const Ints depth = queue.depth[size] = walk_.depth(inside);
      inside = test_.passes(inside, depth, load_pixels(pixels_, stride_));
      if constexpr (kWrites) store_pixels(depth, inside, pixels_, stride_);
    }
    queue.blocks[size].set(triangle_, position_);
    queue.alive[size] = inside;
    const uint64_t left = count(inside);
    filling.pixels += left;
    filling.size += left != 0 ? 1 : 0;
  }

 private:
  HWY_INLINE void step(int columns, int rows) {
    position_ += Block::Position{columns, rows, columns, rows};
    if constexpr (kTests) pixels_ += columns + rows * stride_;
  }

  const Triangle& triangle_;
  Walk walk_;
  Comparison test_;
  ptrdiff_t stride_;
  Block::Position first_position_;
  uint16_t* first_pixels_;
  Block::Position position_ = first_position_;
  uint16_t* pixels_ = first_pixels_;
};

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
