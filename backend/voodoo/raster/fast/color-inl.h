// Colours as pairs of 16-bit channels (see Packed), and the combine units on them.
#if defined(GLIDETRACE_COLOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_COLOR_INL_H
#undef GLIDETRACE_COLOR_INL_H
#else
#define GLIDETRACE_COLOR_INL_H
#endif

#include "backend/voodoo/raster/fast/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

HWY_INLINE Shorts shorts(Ints lanes) { return hn::BitCast(ds, lanes); }
HWY_INLINE Ints ints(Shorts channels) { return hn::BitCast(di, channels); }
HWY_INLINE Shorts each(int16_t value) { return hn::Set(ds, value); }

template <int kBits>
HWY_INLINE Shorts shift_channels(Shorts channels) {
  return hn::BitCast(ds, hn::ShiftRight<kBits>(hn::BitCast(hn::RebindToUnsigned<decltype(ds)>(), channels)));
}

HWY_INLINE Colors all(Packed color) { return {shorts(all_bits(color.rb)), shorts(all_bits(color.ag))}; }
HWY_INLINE Colors all(Color color) { return all(Packed::of(color)); }
HWY_INLINE Colors from_argb(Ints argb) { return {hn::And(shorts(argb), each(255)), shift_channels<8>(shorts(argb))}; }
HWY_INLINE Ints to_8888(Colors color) { return ints(hn::Or(color.rb, hn::ShiftLeft<8>(color.ag))); }

// For each byte of a 128-bit part, the one that it is taken from.
using ByteOrder = std::array<uint8_t, 16>;

// From a whole vector, since GCC would spread one part anew in each turn of a loop.
template <ByteOrder kOrder>
HWY_INLINE auto load_order() {
  alignas(64) static constexpr auto kParts = [] {
    std::array<uint8_t, 4 * kLanes> bytes{};
    for (size_t byte = 0; byte < bytes.size(); ++byte) bytes[byte] = kOrder[byte % kOrder.size()];
    return bytes;
  }();
  return hn::Load(db, kParts.data());
}

template <ByteOrder kOrder, class Lanes>
HWY_INLINE Shorts reordered(Lanes lanes) {
  return hn::BitCast(ds, hn::TableLookupBytesOr0(hn::BitCast(db, lanes), load_order<kOrder>()));
}

// One value for each pixel, on both channels of its lane.
template <int kHalf = 0>
HWY_INLINE Shorts doubled(Ints value) {
  constexpr ByteOrder kLow{0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13};
  constexpr ByteOrder kHigh{2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15};
  constexpr ByteOrder kOrder = kHalf == 0 ? kLow : kHigh;
  return reordered<kOrder>(value);
}
HWY_INLINE Colors grey(Shorts both) { return {both, both}; }
HWY_INLINE Colors grey(Ints value) { return grey(doubled(value)); }
HWY_INLINE Ints alpha_of(Colors color) { return shift_unsigned<16>(ints(color.ag)); }
HWY_INLINE Colors spread_alpha(Colors color) { return grey(doubled<1>(ints(color.ag))); }
HWY_INLINE Colors with_alpha_of(Colors rgb, Colors alpha) { return {rgb.rb, hn::OddEven(alpha.ag, rgb.ag)}; }

HWY_INLINE Colors operator+(Colors a, Colors b) { return {hn::Add(a.rb, b.rb), hn::Add(a.ag, b.ag)}; }
HWY_INLINE Colors operator-(Colors a, Colors b) { return {hn::Sub(a.rb, b.rb), hn::Sub(a.ag, b.ag)}; }
HWY_INLINE Colors operator|(Colors a, Colors b) { return {hn::Or(a.rb, b.rb), hn::Or(a.ag, b.ag)}; }
HWY_INLINE Colors operator&(Colors a, Colors b) { return {hn::And(a.rb, b.rb), hn::And(a.ag, b.ag)}; }
HWY_INLINE Colors operator^(Colors a, Colors b) { return {hn::Xor(a.rb, b.rb), hn::Xor(a.ag, b.ag)}; }
HWY_INLINE Colors one_minus(Colors color) { return color ^ grey(each(255)); }

HWY_INLINE Colors select(Mask mask, Colors yes, Colors no) {
  return {shorts(hn::IfThenElse(mask, ints(yes.rb), ints(no.rb))),
          shorts(hn::IfThenElse(mask, ints(yes.ag), ints(no.ag)))};
}

HWY_INLINE Colors clamp_bytes(Colors color) {
  return {hn::Min(hn::Max(color.rb, each(0)), each(255)), hn::Min(hn::Max(color.ag, each(0)), each(255))};
}

// See scale(). Here a value is a byte, and a factor at most 256.
HWY_INLINE Shorts scale(Shorts value, Shorts factor) {
  return shift_channels<8>(hn::Mul(value, hn::Add(factor, each(1))));
}
HWY_INLINE Colors scale(Colors value, Colors factor) {
  return {scale(value.rb, factor.rb), scale(value.ag, factor.ag)};
}

// Here a value may be negative, and a factor anything that fog can make.
HWY_INLINE Shorts scale_signed(Shorts value, Shorts factor) {
  return hn::MulHigh(hn::ShiftLeft<7>(value), hn::ShiftLeft<1>(hn::Add(factor, each(1))));
}
HWY_INLINE Colors scale_signed(Colors value, Colors factor) {
  return {scale_signed(value.rb, factor.rb), scale_signed(value.ag, factor.ag)};
}

HWY_INLINE Mask in_range(Colors color, const ColorRange& range) {
  const Colors low = color - all(range.low);
  const Colors high = all(range.high) - color;
  const Colors outside = low | high;
  return hn::Eq(hn::And(ints(hn::Or(outside.rb, outside.ag)), all_bits(0x80008000)), all(0));
}

// See iterated_value(), on two channels at once.
HWY_INLINE Shorts iterated_pair(Ints low, Ints high) {
  const Shorts tops = hn::OddEven(shorts(hn::ShiftLeft<8>(high)), shorts(hn::ShiftRight<8>(low)));
  const Shorts value = hn::ShiftRight<4>(tops);
  const Shorts byte = hn::IfThenZeroElse(hn::Eq(value, each(-1)), hn::And(value, each(255)));
  return hn::IfThenElse(hn::Eq(value, each(256)), each(255), byte);
}

// The same where neither has overflowed.
HWY_INLINE Shorts plain_pair(Ints low, Ints high) {
  return shorts(merge_bits(all(0xFF0000), hn::ShiftLeft<4>(high), hn::ShiftRight<12>(low)));
}

// Channels that the pipeline does not iterate may be anything, and so may lanes that are not `alive`.
template <bool kAlphaToo = true>
HWY_INLINE Colors iterate_color(const Block& block, Mask alive) {
  constexpr uint32_t kAboveByte = 0xFFF00000;  // all of them, since plain_pair() does not clear any
  const Triangle& triangle = *block.triangle;
  if (triangle.shading == Shading::kFlat) return all(Packed{triangle.flat_color[0], triangle.flat_color[1]});
  const Place place(block);
  const Ints green = place.at(triangle.color[kGreen]), alpha = kAlphaToo ? place.at(triangle.color[kAlpha]) : all(0);
  if (triangle.shading == Shading::kGrey) {
    const Shorts ag =
        none_has(alive, hn::Or(green, alpha), kAboveByte) ? plain_pair(green, alpha) : iterated_pair(green, alpha);
    return {doubled(ints(ag)), ag};
  }
  const Ints blue = place.at(triangle.color[kBlue]), red = place.at(triangle.color[kRed]);
  if (none_has(alive, hn::Or(hn::Or3(red, green, blue), alpha), kAboveByte)) [[likely]]
    return {plain_pair(blue, red), plain_pair(green, alpha)};
  return {iterated_pair(blue, red), iterated_pair(green, alpha)};
}

struct CombineLanes {
  Colors local;
  Colors other;
  Colors texture_alpha;  // on every channel
  Colors texture_rgb;
  Colors reverse;  // 255 where factors turn into one minus them
};

HWY_INLINE Colors combine(const CombineMasks& m, const CombineLanes& in) {
  const Colors local_alpha = spread_alpha(in.local);
  const Colors factor = (in.local & all(m.by_local)) | (spread_alpha(in.other) & all(m.by_other_alpha)) |
                        (local_alpha & all(m.by_local_alpha)) | (in.texture_alpha & all(m.by_texture_alpha)) |
                        (in.texture_rgb & all(m.by_texture_rgb));
  const Colors scaled = scale_signed((in.other & all(m.other)) - (in.local & all(m.subtract_local)),
                                     factor ^ all(m.one_minus) ^ in.reverse);
  return clamp_bytes(scaled + ((in.local & all(m.add_local)) | (local_alpha & all(m.add_local_alpha)))) ^ all(m.invert);
}

// By Formula::Input.
using FormulaLanes = std::array<Colors, Formula::kInputCount>;

HWY_INLINE Colors value_of(const PackedTerm& term, const FormulaLanes& inputs) {
  const Colors rgb = term.spreads_alpha ? spread_alpha(inputs[term.rgb_input]) : inputs[term.rgb_input];
  return (with_alpha_of(rgb, inputs[term.alpha_input]) ^ all(term.flip)) + all(term.offset);
}

// `reverse` is 255 where c turns into one minus it.
HWY_INLINE Colors evaluate(const PackedFormulas& f, const FormulaLanes& inputs, Colors reverse) {
  const Colors sum = value_of(f.a, inputs) + value_of(f.b, inputs);
  const Colors factor = value_of(f.c, inputs) ^ reverse;
  const Colors addend = value_of(f.d, inputs);
  const Colors multiplier = all(f.multiplier);
  const auto channels = [&](Shorts Colors::*pair) HWY_ATTR {
    const Shorts scaled = hn::MulHigh(hn::ShiftLeft<6>(sum.*pair), hn::ShiftLeft<2>(hn::Add(factor.*pair, each(1))));
    return hn::Mul(hn::Add(scaled, addend.*pair), multiplier.*pair);
  };
  return clamp_bytes({channels(&Colors::rb), channels(&Colors::ag)}) ^ all(f.invert);
}

class ProductLanes {
 public:
  HWY_INLINE explicit ProductLanes(const Product& product)
      : keep_first_(all(product.keep_first)),
        first_constant_(all(product.first_constant)),
        keep_second_(all(product.keep_second)),
        second_constant_(all(product.second_constant)) {}

  HWY_INLINE Colors operator()(Colors first, Colors second) const {
    return scale((first & keep_first_) | first_constant_, (second & keep_second_) | second_constant_);
  }

 private:
  Colors keep_first_, first_constant_, keep_second_, second_constant_;
};

HWY_INLINE void key_out(const ColorRange& range, const Queue::Each<Colors>& colors, Queue& queue) {
  const ColorRange hoisted = range;
  for (size_t i = 0, size = queue.size; i < size; ++i)
    queue.keyed_out[i] = hn::Or(queue.keyed_out[i], in_range(colors[i], hoisted));
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
