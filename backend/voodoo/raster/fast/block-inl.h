// A block of pixels as vector lanes, and the iterators on it. Highway includes this once for each instruction set.
#if defined(GLIDETRACE_BLOCK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_BLOCK_INL_H
#undef GLIDETRACE_BLOCK_INL_H
#else
#define GLIDETRACE_BLOCK_INL_H
#endif

#include <hwy/highway.h>

#include <numeric>

#include "backend/voodoo/pixel/dither.h"
#include "backend/voodoo/raster/fast/kernel.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// A block is 8 pixels wide and as many rows high as fit, or 4 wide where vectors are that short.
constexpr size_t kLanes = HWY_MAX_BYTES / 4;
constexpr int kBlockWidth = kLanes < 8 ? 4 : 8;
constexpr int kBlockHeight = static_cast<int>(kLanes) / kBlockWidth;
static_assert(kBlockHeight <= 2);

constexpr hn::ScalableTag<int32_t> di;
constexpr hn::ScalableTag<uint32_t> du;
constexpr hn::ScalableTag<int16_t> ds;
constexpr hn::ScalableTag<uint8_t> db;
constexpr hn::ScalableTag<float> df;
constexpr hn::ScalableTag<double> dd;

using Ints = hn::Vec<decltype(di)>;
using Shorts = hn::Vec<decltype(ds)>;
using Floats = hn::Vec<decltype(df)>;
using Doubles = hn::Vec<decltype(dd)>;
using Mask = hn::Mask<decltype(di)>;

HWY_INLINE Ints all(int value) { return hn::Set(di, value); }
HWY_INLINE Ints all_bits(uint32_t value) { return hn::Set(di, static_cast<int32_t>(value)); }

template <int kBits>
HWY_INLINE Ints shift_unsigned(Ints value) {
  return hn::BitCast(di, hn::ShiftRight<kBits>(hn::BitCast(du, value)));
}

HWY_INLINE Ints clamp(Ints value, Ints low, Ints high) { return hn::Min(hn::Max(value, low), high); }

// For values that are known to fit, which spares x86 the steps that Highway takes for those that do not.
HWY_INLINE Ints floor_to_ints(Floats value) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_maskz_cvt_roundps_epi32(0xFFFF, value.raw, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)};
#elif HWY_TARGET == HWY_AVX2
  return {_mm256_cvtps_epi32(hn::Floor(value).raw)};
#else
  return hn::NearestInt(hn::Floor(value));
#endif
}

// The same toward zero.
HWY_INLINE Ints cut_to_ints(Floats value) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_maskz_cvttps_epi32(0xFFFF, value.raw)};
#elif HWY_TARGET == HWY_AVX2
  return {_mm256_cvttps_epi32(value.raw)};
#else
  return hn::ConvertTo(di, value);
#endif
}

// Highway's own clears the upper half first.
template <class D>
HWY_INLINE hn::Vec<D> joined(D d, hn::Vec<hn::Half<D>> lower, hn::Vec<hn::Half<D>> upper) {
#if HWY_TARGET == HWY_AVX3
  if constexpr (sizeof lower == 32) {
    const hn::Half<decltype(di)> half;
    const __m512i wide = _mm512_castsi256_si512(hn::BitCast(half, lower).raw);
    return hn::BitCast(d, Ints{_mm512_inserti32x8(wide, hn::BitCast(half, upper).raw, 1)});
  }
#endif
  return hn::Combine(d, upper, lower);
}

HWY_INLINE Ints lane_columns() { return hn::And(hn::Iota(di, 0), all(kBlockWidth - 1)); }
HWY_INLINE Ints lane_rows() { return hn::ShiftRight<3>(hn::Iota(di, 0)); }

struct Block {
  // The four numbers below, to be moved as one.
  using Position [[gnu::vector_size(16)]] = int32_t;

  HWY_INLINE void set(const Triangle& its_triangle, Position position) {
    triangle = &its_triangle;
    std::memcpy(reinterpret_cast<std::byte*>(this) + offsetof(Block, x), &position, sizeof position);
  }

  const Triangle* triangle;
  int x;  // of its first pixel, on the screen
  int y;
  int column;  // the same, from the corner of the triangle's bounds
  int row;
};

// A plane of doubles on a block.
struct Halves {
  Doubles first;
  Doubles second;
};

// The top of a double holds the exponent and the mantissa that a floating W is made of, cut and not rounded.
HWY_INLINE Ints floating_w(const Halves& values) {
  const Ints tops = hn::ConcatOdd(di, hn::BitCast(di, values.second), hn::BitCast(di, values.first));
  return clamp(hn::Sub(all((1023 + 32) << 12), shift_unsigned<8>(tops)), all(0), all(0xFFFF));
}

// From -1 on. To load these costs less than to convert.
alignas(64) constexpr auto kCounting = [] {
  std::array<double, kMaxScreenSide + kLanes> numbers{};
  std::iota(numbers.begin(), numbers.end(), -1);
  return numbers;
}();

// A block's pixels, counted from the corner of its triangle's bounds.
class Place {
 public:
  HWY_INLINE Place(int column, int row) : column_(column), row_(row) {}
  HWY_INLINE explicit Place(const Block& block) : Place(block.column, block.row) {}

  template <class T>
  HWY_INLINE Ints at(const Plane<T>& plane) const {
    const auto columns = hn::BitCast(du, hn::Add(lane_columns(), all(column_)));
    const auto rows = hn::BitCast(du, hn::Add(lane_rows(), all(row_)));
    const auto of = [](T value) HWY_ATTR { return hn::Set(du, static_cast<uint32_t>(value)); };
    return hn::BitCast(di,
                       hn::Add(hn::Add(of(plane.origin), hn::Mul(columns, of(plane.dx))), hn::Mul(rows, of(plane.dy))));
  }

  HWY_INLINE Floats as_floats(const Plane64& plane) const {
    const auto [first, second] = halves(plane);
    const hn::Half<decltype(df)> half;
    return joined(df, hn::DemoteTo(half, first), hn::DemoteTo(half, second));
  }

  // As floating_w() with 24 bits, which are all of a double's top. A sign there leaves nothing.
  HWY_INLINE Ints wide_floating_w(const Plane64& plane) const {
    const auto [first, second] = halves(plane);
    const Ints tops = hn::ConcatOdd(di, hn::BitCast(di, second), hn::BitCast(di, first));
    return hn::AndNot(hn::ShiftRight<31>(tops),
                      clamp(hn::Sub(all((1023 + 32) << 20), tops), all(0), all(kWideDepthMask)));
  }

  HWY_INLINE Ints wide_z(const Plane64& plane) const {
    const auto [first, second] = halves(plane);
    const hn::Half<decltype(di)> half;
    const Doubles farthest = hn::Set(dd, kWideDepthMask);
    return hn::Max(
        hn::Combine(di, hn::DemoteTo(half, hn::Min(second, farthest)), hn::DemoteTo(half, hn::Min(first, farthest))),
        all(0));
  }

  // Nothing here is rounded, so it is all one whether the multiplications are fused.
  HWY_INLINE Halves halves(const Plane64& plane) const {
    const Doubles dx = hn::Set(dd, plane.dx);
    const Doubles dy = hn::Set(dd, plane.dy);
    const double* const zero = &kCounting[1];
    const Doubles columns = hn::LoadU(dd, zero + column_), rows = hn::Set(dd, zero[row_]);
    const Doubles first = hn::MulAdd(columns, dx, hn::MulAdd(rows, dy, hn::Set(dd, plane.origin)));
    return {first, kBlockHeight == 2 ? hn::Add(first, dy) : hn::MulAdd(hn::Set(dd, kBlockWidth / 2.0), dx, first)};
  }

 private:
  int column_;
  int row_;
};

HWY_INLINE Mask less_among(Mask lanes, Ints value, Ints limit) {
#if HWY_TARGET == HWY_AVX3
  return {_mm512_mask_cmplt_epi32_mask(lanes.raw, value.raw, limit.raw)};
#else
  return hn::And(lanes, hn::Lt(value, limit));
#endif
}

HWY_INLINE bool none_has(Mask lanes, Ints values, uint32_t bits) {
#if HWY_TARGET == HWY_AVX3
  return _mm512_mask_test_epi32_mask(lanes.raw, values.raw, all_bits(bits).raw) == 0;
#elif HWY_TARGET == HWY_AVX2
  return _mm256_testz_si256(hn::IfThenElseZero(lanes, values).raw, all_bits(bits).raw) != 0;
#else
  return hn::AllTrue(di, hn::Eq(hn::IfThenElseZero(lanes, hn::And(values, all_bits(bits))), all(0)));
#endif
}

// See iterated_value(). Lanes that are not `wanted` may be anything, as those beside a triangle often overflow.
HWY_INLINE Ints iterated_z(Ints fixed, Mask wanted) {
  const Ints value = hn::ShiftRight<12>(fixed);
  if (none_has(wanted, fixed, 0xF0000000)) [[likely]]
    return value;
  const Ints low = hn::IfThenZeroElse(hn::Eq(value, all(-1)), hn::And(value, all(0xFFFF)));
  return hn::IfThenElse(hn::Eq(value, all(0x10000)), all(0xFFFF), low);
}

HWY_INLINE Ints load_pixels(const uint16_t* pixels, [[maybe_unused]] ptrdiff_t stride) {
  const hn::Rebind<uint16_t, decltype(di)> narrow;
#if HWY_MAX_BYTES == 64
  const hn::Half<decltype(narrow)> row;
  return hn::PromoteTo(di, hn::Combine(narrow, hn::LoadU(row, pixels + stride), hn::LoadU(row, pixels)));
#else
  return hn::PromoteTo(di, hn::LoadU(narrow, pixels));
#endif
}

// Where there is no masked store, the other pixels are stored again as they were.
HWY_INLINE void store_pixels(Ints values, Mask which, uint16_t* pixels, ptrdiff_t stride) {
  const hn::Rebind<uint16_t, decltype(di)> narrow;
#if HWY_MAX_BYTES == 64
  const auto narrowed = hn::TruncateTo(narrow, hn::BitCast(du, values));
  _mm_mask_storeu_epi16(pixels, static_cast<__mmask8>(which.raw), _mm256_castsi256_si128(narrowed.raw));
  _mm_mask_storeu_epi16(pixels + stride, static_cast<__mmask8>(_kshiftri_mask16(which.raw, 8)),
                        _mm256_extracti128_si256(narrowed.raw, 1));
#else
  const Ints merged = hn::IfThenElse(which, values, load_pixels(pixels, stride));
  hn::StoreU(hn::TruncateTo(narrow, hn::BitCast(du, merged)), narrow, pixels);
#endif
}

HWY_INLINE Ints load_pixels(const uint32_t* pixels, [[maybe_unused]] ptrdiff_t stride) {
#if HWY_MAX_BYTES == 64
  const hn::Half<decltype(du)> row;
  return hn::BitCast(di, hn::Combine(du, hn::LoadU(row, pixels + stride), hn::LoadU(row, pixels)));
#else
  return hn::BitCast(di, hn::LoadU(du, pixels));
#endif
}

HWY_INLINE void store_pixels(Ints values, Mask which, uint32_t* pixels, ptrdiff_t stride) {
  const auto merged = hn::BitCast(du, hn::IfThenElse(which, values, load_pixels(pixels, stride)));
#if HWY_MAX_BYTES == 64
  const hn::Half<decltype(du)> row;
  hn::StoreU(hn::LowerHalf(row, merged), row, pixels);
  hn::StoreU(hn::UpperHalf(row, merged), row, pixels + stride);
#else
  hn::StoreU(merged, du, pixels);
#endif
}

// The bits of `mask` from one, and the rest from the other.
HWY_INLINE Ints merge_bits(Ints mask, Ints one, Ints other) {
  return hn::Or(hn::And(mask, one), hn::AndNot(mask, other));
}

// A dither pattern on the lanes of a block.
class Thresholds {
 public:
  HWY_INLINE Thresholds(DitherMode mode, const Pipeline& p)
      : patterns_(kPatterns[(mode == DitherMode::k2x2 ? 2 : 0) + (p.upside_down ? 1 : 0)]),
        shift_(p.upside_down ? -p.screen_height : 0) {}

  // In both halves of each lane.
  HWY_INLINE Ints doubled_at(const Block& block) const {
    return hn::LoadU(di, patterns_[((block.y + shift_) & 3) * 4 + (block.x & 3)].data());
  }
  HWY_INLINE Ints at(const Block& block) const { return shift_unsigned<16>(doubled_at(block)); }

 private:
  using Patterns = std::array<std::array<int32_t, kLanes>, 16>;

  // For each mode the right way up and upside down, and each position of a block's first pixel.
  alignas(64) static constexpr std::array<Patterns, 4> kPatterns = [] {
    std::array<Patterns, 4> patterns{};
    for (int kind = 0; kind < 4; ++kind) {
      for (int position = 0; position < 16; ++position) {
        for (int lane = 0; lane < static_cast<int>(kLanes); ++lane) {
          const int y = position / 4 + lane / kBlockWidth;
          patterns[kind][position][lane] =
              0x10001 * dither_threshold(kind >= 2 ? DitherMode::k2x2 : DitherMode::k4x4, position + lane % kBlockWidth,
                                         kind % 2 == 1 ? ~y : y);
        }
      }
    }
    return patterns;
  }();

  const Patterns& patterns_;
  int shift_;
};

// A Compare of values of up to 24 bits, as a test that their difference is in a range, which may wrap round.
class Comparison {
 public:
  HWY_INLINE explicit Comparison(Compare function)
      : shift_(all_bits(kSign - static_cast<uint32_t>(kRanges[size_t(function)].first))),
        limit_(all_bits(kSign + kRanges[size_t(function)].length)) {}

  HWY_INLINE Mask passes(Mask among, Ints incoming, Ints reference) const {
    return less_among(among, hn::Sub(hn::Add(incoming, shift_), reference), limit_);
  }

 private:
  struct Range {
    int32_t first;
    uint32_t length;
  };
  static constexpr uint32_t kSign = 0x80000000;
  static constexpr int32_t kFar = 0x1000000;
  static constexpr std::array<Range, 8> kRanges{
      {{0, 0}, {-kFar, kFar}, {0, 1}, {-kFar, kFar + 1}, {1, kFar}, {1, 0xFFFFFFFF}, {0, kFar}, {-kFar, 2 * kFar}}};

  Ints shift_;
  Ints limit_;
};

// See Packed. Left to itself, GCC copies it through memory in pieces that the next load has to wait for.
struct Colors {
  Colors() = default;
  HWY_INLINE Colors(Shorts red_blue, Shorts alpha_green) : rb(red_blue), ag(alpha_green) {}
  HWY_INLINE Colors(const Colors& other) : Colors(other.rb, other.ag) {}
  // NOLINTNEXTLINE(modernize-use-equals-default, bugprone-unhandled-self-assignment)
  HWY_INLINE Colors& operator=(const Colors& other) {
    rb = other.rb;
    ag = other.ag;
    return *this;
  }

  Shorts rb;
  Shorts ag;
};

// Blocks on their way through the stages, all under one state.
struct Queue {
  // With more, what the stages leave for each other no longer fits the first cache.
  static constexpr size_t kCapacity = kLanes == 16 ? 24 : 40;
  template <class T>
  using Each = std::array<T, kCapacity>;

  size_t size = 0;
  uint64_t covered = 0;  // by the triangles that were begun since it was last drained
  uint64_t pixels = 0;   // that are alive
  Each<Block> blocks;
  Each<Mask> alive;
  Each<Mask> keyed_out;  // by chroma
  Each<Ints> depth;
  Each<Colors> colors;  // as the last TMU gave them, and then as they are combined
};

HWY_INLINE uint32_t bits_of(Mask mask) {
  std::array<uint8_t, 8> bytes{};
  hn::StoreMaskBits(di, mask, bytes.data());
  return kLanes > 8 ? load<uint16_t>(bytes_of(bytes).data()) : bytes[0];
}

HWY_INLINE uint64_t count(Mask mask) { return hn::CountTrue(di, mask); }

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
