// From the addresses of samples to their colours.
#if defined(GLIDETRACE_FILTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_FILTER_INL_H
#undef GLIDETRACE_FILTER_INL_H
#else
#define GLIDETRACE_FILTER_INL_H
#endif

#include "backend/voodoo/raster/fast/quads-inl.h"
#include "backend/voodoo/raster/fast/sample-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// Each lane has the value to go from in its high byte, and that to go to in its low one. The result is in the high one.
HWY_INLINE Shorts interpolate_pairs(Shorts pairs, Shorts weight) {
#if HWY_TARGET == HWY_AVX3
  const Shorts difference{_mm512_maddubs_epi16(pairs.raw, each(1 - 256).raw)};
#elif HWY_TARGET == HWY_AVX2
  const Shorts difference{_mm256_maddubs_epi16(pairs.raw, each(1 - 256).raw)};
#elif HWY_TARGET == HWY_SSE4
  const Shorts difference{_mm_maddubs_epi16(pairs.raw, each(1 - 256).raw)};
#else
  const Shorts difference = hn::Sub(hn::And(pairs, each(255)), shift_channels<8>(pairs));
#endif
  return hn::BitCast(ds, hn::Add(hn::BitCast(db, pairs), hn::BitCast(db, hn::Mul(difference, weight))));
}

// One pixel in each 128-bit part: blue, red, green and alpha, each of its lower row of texels and then of its upper
// one.
template <uint8_t kPixel>
HWY_INLINE Shorts filter_across(const DecodedTexture::Entry* entries, const Samples::Address& address) {
  constexpr ByteOrder kPairs{12, 4, 8, 0, 14, 6, 10, 2, 13, 5, 9, 1, 15, 7, 11, 3};
  constexpr ByteOrder kWeight = [] {
    ByteOrder order{};
    for (size_t byte = 0; byte < order.size(); ++byte) order[byte] = static_cast<uint8_t>(4 * kPixel + byte % 2);
    return order;
  }();
  return interpolate_pairs(reordered<kPairs>(load_parts(di, entries, &address.entries[kPixel])),
                           reordered<kWeight>(address.weights));
}

// In each 128-bit part: the first four of one and of the other, and then their last four.
HWY_INLINE Ints high_bytes(Shorts one, Shorts other) {
  constexpr uint8_t kNone = 0x80;  // gives 0
  constexpr ByteOrder kOfOne{1, 3, 5, 7, kNone, kNone, kNone, kNone, 9, 11, 13, 15, kNone, kNone, kNone, kNone};
  constexpr ByteOrder kOfOther{kNone, kNone, kNone, kNone, 1, 3, 5, 7, kNone, kNone, kNone, kNone, 9, 11, 13, 15};
#if HWY_TARGET == HWY_AVX3
  return {
      _mm512_mask_shuffle_epi8(reordered<kOfOne>(one).raw, 0xF0F0F0F0F0F0F0F0, other.raw, load_order<kOfOther>().raw)};
#else
  return ints(hn::Or(reordered<kOfOne>(one), reordered<kOfOther>(other)));
#endif
}

template <Filter kFilter>
HWY_INLINE Colors filter(const DecodedTexture::Entry* entries, const Samples::Address& address) {
  if constexpr (kFilter == Filter::kPoint) return from_argb(load_transposed(entries, address.entries.data())[0]);
  const Ints first = high_bytes(filter_across<0>(entries, address), filter_across<1>(entries, address));
  const Ints second = high_bytes(filter_across<2>(entries, address), filter_across<3>(entries, address));
  const Shorts down = doubled<1>(address.weights);
  return {shift_channels<8>(interpolate_pairs(shorts(pairs_lower(first, second)), down)),
          shift_channels<8>(interpolate_pairs(shorts(pairs_upper(first, second)), down))};
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
