// The stages of pixel.cpp on up to eight pixels of a row at once, for targets of 16 bits.
#include "backend/verite/pixel/pixel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/verite/pixel/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR
HWY_BEFORE_NAMESPACE();
namespace glidetrace::redline::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using IntLanes = hn::CappedTag<int32_t, 8>;
using FloatLanes = hn::Rebind<float, IntLanes>;
using ShortLanes = hn::Rebind<uint16_t, IntLanes>;
using Ints = hn::Vec<IntLanes>;
using Floats = hn::Vec<FloatLanes>;
using Mask = hn::Mask<IntLanes>;
constexpr int kLanes = int(hn::MaxLanes(IntLanes()));

struct Colors {
  Ints r, g, b, a;
};

HWY_INLINE Ints all(int32_t value) { return hn::Set(IntLanes(), value); }
HWY_INLINE Floats all(float value) { return hn::Set(FloatLanes(), value); }
HWY_INLINE Colors all(Color color) { return {all(color.r), all(color.g), all(color.b), all(color.a)}; }
HWY_INLINE Colors grey(Ints level) { return {level, level, level, level}; }
HWY_INLINE Ints whole(Floats values) { return hn::ConvertTo(IntLanes(), values); }
HWY_INLINE Floats between(Floats values, float least, float most) {
  return hn::Min(hn::Max(values, all(least)), all(most));
}
HWY_INLINE uint64_t count(Mask mask) { return hn::CountTrue(IntLanes(), mask); }

HWY_INLINE Ints load_shorts(const std::byte* at) {
  return hn::PromoteTo(IntLanes(), hn::LoadU(ShortLanes(), reinterpret_cast<const uint16_t*>(at)));
}
HWY_INLINE void store_shorts(Ints values, std::byte* at) {
  hn::StoreU(hn::DemoteTo(ShortLanes(), values), ShortLanes(), reinterpret_cast<uint16_t*>(at));
}

// Levels and their products fit the lower halves of the lanes, and multiplying those is quicker.
using HalfLanes = hn::Repartition<uint16_t, IntLanes>;
HWY_INLINE hn::Vec<HalfLanes> halves(Ints values) { return hn::BitCast(HalfLanes(), values); }
HWY_INLINE Ints product(Ints x, Ints y) { return hn::BitCast(IntLanes(), halves(x) * halves(y)); }
HWY_INLINE Ints to_level(Ints value) {
  return hn::BitCast(IntLanes(), hn::MulHigh(halves(value + all(128)), halves(all(257))));
}
HWY_INLINE Colors times(const Colors& x, const Colors& y) {
  return {to_level(product(x.r, y.r)), to_level(product(x.g, y.g)), to_level(product(x.b, y.b)),
          to_level(product(x.a, y.a))};
}
HWY_INLINE Ints sum(Ints x, Ints y) { return hn::Min(x + y, all(255)); }
HWY_INLINE Colors sum(const Colors& x, const Colors& y) {
  return {sum(x.r, y.r), sum(x.g, y.g), sum(x.b, y.b), sum(x.a, y.a)};
}
HWY_INLINE Ints mix(Ints from, Ints to, Ints share) {
  return to_level(product(from, all(255) - share) + product(to, share));
}
HWY_INLINE Colors mix(const Colors& from, const Colors& to, Ints share) {
  return {mix(from.r, to.r, share), mix(from.g, to.g, share), mix(from.b, to.b, share), from.a};
}

HWY_INLINE Ints field_of(BitField field, Ints pixels) {
  return hn::ShiftRightSame(pixels, field.shift) & all(int32_t(field.most()));
}
HWY_INLINE Ints unpack(const Channel& channel, Ints pixels) {
  return channel.field.bits > 0 ? hn::ShiftRight<4>(product(field_of(channel.field, pixels), all(channel.scale)))
                                : all(255);
}
HWY_INLINE Colors unpack(const Channels& each, Ints pixels) {
  return {unpack(each[0], pixels), unpack(each[1], pixels), unpack(each[2], pixels), unpack(each[3], pixels)};
}

HWY_INLINE Ints pack(BitField field, Ints level) {
  return hn::ShiftLeftSame(hn::ShiftRightSame(level, 8 - field.bits), field.shift);
}
HWY_INLINE Ints dither(BitField field, Ints level, Ints threshold) {
  return level + hn::ShiftRight<4>(hn::ShiftLeftSame(threshold, 8 - field.bits)) -
         hn::ShiftRightSame(level, field.bits);
}

// The values of one span, at some of its pixels.
struct Iterators {
  const Values& start;
  const Values& step;
  Floats column;

  HWY_INLINE Floats value(Value which) const { return all(start[which]) + all(step[which]) * column; }
  HWY_INLINE Ints level(Value which) const { return whole(between(value(which), 0, 255) + all(0.5F)); }
};

HWY_INLINE Ints wrap(const Axis& axis, Ints texel) {
  return axis.clamps ? hn::Min(hn::Max(texel, all(0)), all(axis.mask)) : texel & all(axis.mask);
}

HWY_INLINE Ints place_along(const Axis& axis, Floats texels) {
  const Floats near = between(texels + all(axis.offset), -kFarthestTexel, kFarthestTexel);
  return whole(hn::Floor(near * all(float{kOneTexel}) + all(0.5F)));
}

HWY_INLINE Ints row_start(const Source& source, Ints t) {
  return all(int32_t(source.base)) + wrap(source.axes[1], t) * all(int32_t(source.stride));
}

// With other texels above its own bits. The column has been wrapped.
HWY_INLINE Ints fetch(const Source& source, Ints row, Ints column) {
  const Ints offset = row + hn::ShiftRight<3>(hn::ShiftLeftSame(column, std::countr_zero(unsigned(source.facts.bits))));
  const Ints word = hn::GatherOffset(IntLanes(), reinterpret_cast<const int32_t*>(source.memory.data()),
                                     hn::Min(offset, all(int32_t(source.memory.size() - kMemoryPadding))));
  if (!source.facts.is_indexed()) return word;
  const Ints index = hn::IfThenElse((column & all(1)) == all(0), hn::ShiftRight<4>(word), word) & all(15);
  return hn::GatherIndex(IntLanes(), reinterpret_cast<const int32_t*>(source.palette.data()), index);
}

struct Quad {
  Ints top_left, top_right, bottom_left, bottom_right;
};

HWY_INLINE Ints filter(const Channel& channel, const Quad& texels, Ints across, Ints down) {
  const BitField field = channel.field;
  if (field.bits == 0) return all(255);
  const Ints back = all(kOneTexel) - across;
  const Ints top = product(field_of(field, texels.top_left), back) + product(field_of(field, texels.top_right), across);
  const Ints bottom =
      product(field_of(field, texels.bottom_left), back) + product(field_of(field, texels.bottom_right), across);
  const Ints total = hn::ShiftLeft<kTexelFractionBits>(top) + (bottom - top) * down;
  return hn::ShiftRight<2 * kTexelFractionBits + 4>(total * all(channel.scale));
}

HWY_INLINE Colors sample(const Source& source, const Channels& each, const Iterators& at, Ints& nearest) {
  const Floats w = all(1.0F) / hn::Max(at.value(kQ), all(kLeastQ));
  const Ints s = place_along(source.axes[0], at.value(kS) * w), t = place_along(source.axes[1], at.value(kT) * w);
  const Ints column = hn::ShiftRight<kTexelFractionBits>(s), row = hn::ShiftRight<kTexelFractionBits>(t);
  const Ints left = wrap(source.axes[0], column), top = row_start(source, row);
  nearest = fetch(source, top, left);
  if (!source.is_bilinear) return unpack(each, nearest);

  const Ints right = wrap(source.axes[0], column + all(1)), bottom = row_start(source, row + all(1));
  const Ints below = fetch(source, bottom, left);
  // A word that starts at a texel of 16 bits has the next one too, unless that is at the other edge.
  const bool come_in_pairs = source.facts.bits == 16 && hn::AllTrue(IntLanes(), right == left + all(1));
  const Quad texels = come_in_pairs ? Quad{nearest, hn::ShiftRight<16>(nearest), below, hn::ShiftRight<16>(below)}
                                    : Quad{nearest, fetch(source, top, right), below, fetch(source, bottom, right)};
  const Ints across = s & all(kOneTexel - 1), down = t & all(kOneTexel - 1);
  if (source.key) {
    const Mask is_left = across < all(kOneTexel / 2);
    nearest = hn::IfThenElse(down < all(kOneTexel / 2), hn::IfThenElse(is_left, texels.top_left, texels.top_right),
                             hn::IfThenElse(is_left, texels.bottom_left, texels.bottom_right));
  }
  return {filter(each[0], texels, across, down), filter(each[1], texels, across, down),
          filter(each[2], texels, across, down), filter(each[3], texels, across, down)};
}

HWY_INLINE Colors combine(SourceFunction function, const Iterators& at, const Colors& texel) {
  if (function == SourceFunction::kReplace) return texel;
  const Colors vertex{at.level(kRed), at.level(kGreen), at.level(kBlue), at.level(kAlpha)};
  if (function == SourceFunction::kNoTexture) return vertex;
  return function == SourceFunction::kDecal ? mix(vertex, texel, texel.a) : times(vertex, texel);
}

HWY_INLINE Colors weight(Factor factor, const Colors& other, Ints source_alpha, Ints destination_alpha) {
  const auto even = Factor{uint32_t(factor) & ~1U};
  const Colors own = even == Factor::kOtherColor         ? other
                     : even == Factor::kSourceAlpha      ? grey(source_alpha)
                     : even == Factor::kDestinationAlpha ? grey(destination_alpha)
                     : even == Factor::kZero             ? grey(all(0))
                                                         : grey(hn::Min(source_alpha, all(255) - destination_alpha));
  const Ints inversion = all(even == factor ? 0 : 255);
  return {own.r ^ inversion, own.g ^ inversion, own.b ^ inversion, own.a ^ inversion};
}

HWY_INLINE Colors blend(const Blend& how, const Colors& source, const Colors& stored) {
  const Colors destination = how.constant ? all(*how.constant) : stored;
  return sum(times(source, weight(how.source, destination, source.a, destination.a)),
             times(destination, weight(how.destination, source, source.a, destination.a)));
}

HWY_INLINE Mask passes(DepthMode mode, Ints depth, Ints stored) {
  const Ints outcome = hn::IfThenElse(depth < stored, all(1), hn::IfThenElse(depth == stored, all(2), all(4)));
  return (outcome & all(int32_t(mode))) > all(0);
}

HWY_INLINE Ints to_pixels(const Pipeline& p, const Channels& channels, Colors color, Pixel first) {
  const auto& [red, green, blue, alpha] = channels;
  if (p.dither_offset) {
    static constexpr auto kRows = [] {
      std::array<std::array<int32_t, 4 + kLanes>, 4> rows{};
      for (size_t i = 0; i < 4 * rows[0].size(); ++i) rows[i % 4][i / 4] = kDitherMatrix[i % 4][i / 4 % 4];
      return rows;
    }();
    const Ints threshold =
        hn::LoadU(IntLanes(), &kRows[(first.y + p.dither_offset->y) % 4][(first.x + p.dither_offset->x) % 4]);
    color = {dither(red.field, color.r, threshold), dither(green.field, color.g, threshold),
             dither(blue.field, color.b, threshold), color.a};
  }
  return pack(red.field, color.r) | pack(green.field, color.g) | pack(blue.field, color.b) | pack(alpha.field, color.a);
}

// Takes the rejected out of those that are alive, and counts them.
HWY_INLINE void reject(Mask rejected, Mask& alive, uint64_t& fails) {
  fails += count(hn::And(rejected, alive));
  alive = hn::AndNot(rejected, alive);
}

constexpr Channels kChannels565 = channels_of(kPixels565);

// With `kAll565`, the shifts and masks of both formats are constants.
template <bool kAll565>
HWY_INLINE void draw_lanes(const Pipeline& p, const Iterators& at, Pixel first, Mask alive, PixelCounts& counts) {
  const Channels& channels = kAll565 ? kChannels565 : p.channels;
  std::byte* const colors = &p.memory[p.target.base + first.y * p.target.stride + 2 * first.x];
  std::byte* const depths =
      p.uses_depths() ? &p.memory[p.depths.base + first.y * p.depths.stride + 2 * first.x] : nullptr;
  Ints depth = all(0), stored_depth = all(0);
  if (depths != nullptr) {
    depth = whole(between(at.value(kZ), 0, UINT16_MAX));
    stored_depth = load_shorts(depths);
    if (p.depth_mode != DepthMode::kAlways)
      reject(hn::Not(passes(p.depth_mode, depth, stored_depth)), alive, counts.depth_fails);
    if (hn::AllFalse(IntLanes(), alive)) return;
  }
  Colors color = grey(all(0));
  if (p.is_textured()) {
    Ints nearest;
    color = sample(p.source, kAll565 ? kChannels565 : p.source.channels, at, nearest);
    if (const std::optional<ChromaKey>& key = p.source.key)
      reject(((nearest ^ all(int32_t(key->color))) & all(int32_t(key->mask))) == all(0), alive, counts.chroma_fails);
  }
  color = combine(p.function, at, color);
  if (p.alpha_threshold) reject(color.a < all(*p.alpha_threshold + 1), alive, counts.alpha_fails);
  if (p.adds_specular) color = sum(color, {at.level(kShineRed), at.level(kShineGreen), at.level(kShineBlue), all(0)});
  if (p.fog) color = mix(color, all(*p.fog), all(255) - at.level(kFog));
  const Ints stored = load_shorts(colors);
  if (p.blend) color = blend(*p.blend, color, unpack(channels, stored));
  counts.out += count(alive);
  if (p.writes_depth) store_shorts(hn::IfThenElse(alive, depth, stored_depth), depths);
  store_shorts(hn::IfThenElse(alive, to_pixels(p, channels, color, first), stored), colors);
}

// Lanes beyond a span write back what they found. They stay within the clip, whose rows no other thread has.
template <bool kAll565>
void draw_spans_of(const Pipeline& pipeline, const Figure& figure, std::span<const Span> spans,
                   PixelCounts& all_counts) {
  Values step;
  for (size_t i = 0; i < kValueCount; ++i) step[i] = float(figure.per_column[i]);
  PixelCounts counts;
  for (const Span& span : spans) {
    const Values start = figure.values_at({span.left, span.y});
    counts.in += uint64_t(span.right - span.left);
    for (int x = span.left; x < span.right; x += kLanes) {
      const int first = std::min(x, pipeline.clip.right - kLanes);
      const Ints column = hn::Iota(IntLanes(), first - span.left);
      const Mask alive = hn::And(column > all(x - span.left - 1), column < all(span.right - span.left));
      draw_lanes<kAll565>(pipeline, {start, step, hn::ConvertTo(FloatLanes(), column)}, {first, span.y}, alive, counts);
    }
  }
  all_counts += counts;
}

void draw_spans(const Pipeline& pipeline, const Figure& figure, std::span<const Span> spans, PixelCounts& counts) {
  const bool is_all_565 =
      pipeline.channels == kChannels565 && (!pipeline.is_textured() || pipeline.source.channels == kChannels565);
  (is_all_565 ? draw_spans_of<true> : draw_spans_of<false>)(pipeline, figure, spans, counts);
}

}  // namespace glidetrace::redline::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace glidetrace::redline {

SpanKernel vector_kernel(InstructionSet widest) {
  using enum InstructionSet;
  const std::array<std::pair<InstructionSet, SpanKernel>, 4> kernels{{{kAvx512, HWY_CHOOSE_AVX3(draw_spans)},
                                                                      {kAvx2, HWY_CHOOSE_AVX2(draw_spans)},
                                                                      {kSse4, HWY_CHOOSE_SSE4(draw_spans)},
                                                                      {kSse4, HWY_CHOOSE_NEON(draw_spans)}}};
  for (const auto& [instructions, kernel] : kernels) {
    if (kernel != nullptr && instructions <= std::min(widest, widest_of_processor())) return kernel;
  }
  return draw_pixel_by_pixel;
}

bool suits_vectors(const Pipeline& pipeline, const Figure& figure) {
  constexpr int kMostLanes = 8;
  const auto has_shorts = [](const Plane& plane) {
    return plane.pixel_bytes() == 2 && (plane.base | plane.stride) % 2 == 0;
  };
  return figure.shape <= Figure::Shape::kLine && has_shorts(pipeline.target) && has_shorts(pipeline.depths) &&
         pipeline.clip.width() >= kMostLanes && !pipeline.pattern && pipeline.stores_as_it_is() &&
         pipeline.source.format != Format::kYuv;
}

}  // namespace glidetrace::redline
#endif
