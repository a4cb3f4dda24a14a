// Blending, and the pixels of the colour buffers.
#if defined(GLIDETRACE_BLEND_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_BLEND_INL_H
#undef GLIDETRACE_BLEND_INL_H
#else
#define GLIDETRACE_BLEND_INL_H
#endif

#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

HWY_INLINE Shorts multiply_high(Shorts a, uint32_t both) {
  constexpr hn::RebindToUnsigned<decltype(ds)> kUnsigned;
  return hn::BitCast(ds, hn::MulHigh(hn::BitCast(kUnsigned, a), hn::BitCast(kUnsigned, all_bits(both))));
}

// Its alpha is zero. Five bits times 8.25, and six times 4.0625, repeat their top ones below them.
HWY_INLINE Colors from_565(Ints pixels) {
  const Shorts at_top = hn::And(hn::Mul(doubled(pixels), shorts(all(0x00010800))), shorts(all_bits(0xF800F800)));
  return {multiply_high(at_top, 0x01080108), multiply_high(shorts(hn::And(pixels, all(0x07E0))), 0x2080)};
}

// `thresholds` are doubled. The high half of each lane may be anything.
HWY_INLINE Ints to_565(Colors color, bool dithered, Shorts thresholds) {
  Shorts rb = shift_channels<3>(color.rb);
  Shorts ag = shift_channels<2>(color.ag);
  if (dithered) {
    rb = shift_channels<4>(hn::Add(hn::Sub(hn::Add(color.rb, color.rb), shift_channels<4>(color.rb)),
                                   hn::Add(shift_channels<7>(color.rb), thresholds)));
    ag = shift_channels<4>(hn::Add(hn::Sub(hn::ShiftLeft<2>(color.ag), shift_channels<4>(color.ag)),
                                   hn::Add(shift_channels<6>(color.ag), thresholds)));
  }
  return hn::Or3(ints(rb), hn::ShiftRight<5>(ints(rb)), hn::ShiftLeft<5>(ints(ag)));
}

HWY_INLINE Colors from_1555(Ints pixels) {
  const Shorts rb = hn::And(shorts(hn::Or(hn::ShiftLeft<6>(hn::And(pixels, all(0x7C00))), pixels)), each(31));
  const Shorts green = shorts(hn::And(hn::ShiftRight<5>(pixels), all(31)));
  const Ints alpha = hn::And(hn::ShiftRight<15>(hn::ShiftLeft<16>(pixels)), all(0xFF0000));
  return {hn::Or(hn::ShiftLeft<3>(rb), shift_channels<2>(rb)),
          hn::Or3(hn::ShiftLeft<3>(green), shift_channels<2>(green), shorts(alpha))};
}

HWY_INLINE Ints to_1555(Colors color, bool dithered, Ints thresholds) {
  const auto five_bits = [&](Shorts pair) HWY_ATTR {
    if (!dithered) return ints(shift_channels<3>(pair));
    return ints(shift_channels<4>(hn::Add(hn::Sub(hn::Add(pair, pair), shift_channels<4>(pair)),
                                          hn::Add(shift_channels<7>(pair), doubled(thresholds)))));
  };
  const Ints rb = five_bits(color.rb);
  const Ints alpha = hn::And(hn::ShiftRight<8>(ints(color.ag)), all(0x8000));
  return hn::Or(hn::Or3(rb, hn::ShiftRight<6>(hn::And(rb, all(0x1F0000))), hn::ShiftLeft<5>(five_bits(color.ag))),
                alpha);
}

HWY_INLINE Colors subtract_dither(ColorBits bits, Colors stored, Ints thresholds) {
  const Ints rest = hn::Sub(all(15), thresholds);
  const bool has_six_bits = bits == ColorBits::k565;
  const Colors kept = stored & all(Color{0xF8, has_six_bits ? 0xFC : 0xF8, 0xF8, 0xFF});
  return kept + Colors{doubled(hn::ShiftRight<1>(rest)),
                       shorts(has_six_bits ? hn::ShiftRight<2>(rest) : hn::ShiftRight<1>(rest))};
}

HWY_INLINE Colors blend_term(BlendFactor factor, Colors value, Colors other, Shorts source_alpha,
                             Shorts destination_alpha, Colors special) {
  switch (factor) {
    case BlendFactor::kSourceAlpha: return scale(value, grey(source_alpha));
    case BlendFactor::kOtherColor: return scale(value, other);
    case BlendFactor::kDestinationAlpha: return scale(value, grey(destination_alpha));
    case BlendFactor::kOne: return value;
    case BlendFactor::kOneMinusSourceAlpha: return scale(value, one_minus(grey(source_alpha)));
    case BlendFactor::kOneMinusOtherColor: return scale(value, one_minus(other));
    case BlendFactor::kOneMinusDestinationAlpha: return scale(value, one_minus(grey(destination_alpha)));
    case BlendFactor::kSameColor: return scale(value, value);
    case BlendFactor::kOneMinusSameColor: return scale(value, one_minus(value));
    case BlendFactor::kSaturateOrPrefog: return scale(value, special);
    default: return all(Packed());
  }
}

// `destination_alpha` stands for that of `destination`.
HWY_INLINE Colors blend(Blend how, Colors source, Colors destination, Shorts destination_alpha, Colors before_fog) {
  const Shorts source_alpha = spread_alpha(source).ag;
  const Colors saturated = grey(hn::Min(source_alpha, hn::Sub(each(256), destination_alpha)));
  const Colors first = blend_term(how.source, source, destination, source_alpha, destination_alpha, saturated);
  const Colors second = blend_term(how.destination, destination, source, source_alpha, destination_alpha, before_fog);
  if (how.operation == BlendOperation::kAdd) [[likely]]
    return clamp_bytes(first + second);
  return clamp_bytes(how.operation == BlendOperation::kSubtract ? first - second : second - first);
}

// Alpha too.
HWY_INLINE Colors blend_all(const Pipeline& p, Colors source, Colors destination, Colors before_fog) {
  const Colors rgb = blend(p.blend, source, destination, spread_alpha(destination).ag, before_fog);
  if (p.alpha_blend == p.blend) return rgb;
  return with_alpha_of(rgb, p.alpha_blend == Blend()
                                ? source
                                : blend(p.alpha_blend, source, destination, spread_alpha(destination).ag, before_fog));
}

// For a blend that adds, and does not look at the destination's alpha.
template <Blend kHow>
HWY_INLINE Colors blend_usually(Colors source, Colors destination) {
  const Shorts alpha = spread_alpha(source).ag;
  const Colors sum = blend_term(kHow.source, source, destination, alpha, alpha, source) +
                     blend_term(kHow.destination, destination, source, alpha, alpha, source);
  constexpr bool kFits = kHow.source == BlendFactor::kZero || kHow.destination == BlendFactor::kZero ||
                         kHow == Blend{BlendFactor::kSourceAlpha, BlendFactor::kOneMinusSourceAlpha};
  return kFits ? sum : Colors{hn::Min(sum.rb, each(255)), hn::Min(sum.ag, each(255))};
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
