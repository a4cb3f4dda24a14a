// Between four words that lie together in memory, and four vectors that have one of them in each lane.
#if defined(GLIDETRACE_QUADS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_QUADS_INL_H
#undef GLIDETRACE_QUADS_INL_H
#else
#define GLIDETRACE_QUADS_INL_H
#endif

#include "backend/voodoo/raster/fast/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

using Quad = std::array<Ints, 4>;

// The 16 bytes at every fourth of some places, one in each 128-bit part of a vector.
template <class Unit, class D>
HWY_INLINE hn::Vec<D> load_parts(D d, const Unit* start, const uint32_t* places) {
  if constexpr (hn::MaxLanes(D()) == 4) {
    return hn::LoadU(d, reinterpret_cast<const int32_t*>(start + places[0]));
  } else {
    const hn::Half<D> half;
    return joined(d, load_parts(half, start, places), load_parts(half, start, places + hn::MaxLanes(half)));
  }
}

HWY_INLINE Ints pairs_lower(Ints a, Ints b) {
  return hn::BitCast(di, hn::InterleaveLower(dd, hn::BitCast(dd, a), hn::BitCast(dd, b)));
}
HWY_INLINE Ints pairs_upper(Ints a, Ints b) {
  return hn::BitCast(di, hn::InterleaveUpper(dd, hn::BitCast(dd, a), hn::BitCast(dd, b)));
}

// Within each 128-bit part.
HWY_INLINE Quad transposed(const Quad& rows) {
  const Ints left_01 = hn::InterleaveLower(di, rows[0], rows[1]);
  const Ints left_23 = hn::InterleaveLower(di, rows[2], rows[3]);
  const Ints right_01 = hn::InterleaveUpper(di, rows[0], rows[1]);
  const Ints right_23 = hn::InterleaveUpper(di, rows[2], rows[3]);
  return {pairs_lower(left_01, left_23), pairs_upper(left_01, left_23), pairs_lower(right_01, right_23),
          pairs_upper(right_01, right_23)};
}

// There is a place for each lane.
template <class Unit>
HWY_INLINE Quad load_transposed(const Unit* start, const uint32_t* places) {
  return transposed({load_parts(di, start, places), load_parts(di, start, places + 1),
                     load_parts(di, start, places + 2), load_parts(di, start, places + 3)});
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
