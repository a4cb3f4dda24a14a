// The last stage: the combine units, the chroma and alpha tests, fog, blending, dithering and the write.
#if defined(GLIDETRACE_SHADE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_SHADE_INL_H
#undef GLIDETRACE_SHADE_INL_H
#else
#define GLIDETRACE_SHADE_INL_H
#endif

#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// See iterated_value(), on two channels at once.
HWY_INLINE Shorts iterated_pair(Ints low, Ints high) {
  const Shorts tops = hn::OddEven(shorts(hn::ShiftLeft<8>(high)), shorts(hn::ShiftRight<8>(low)));
  const Shorts value = hn::ShiftRight<4>(tops);
  return hn::And(hn::IfThenElse(hn::Or(hn::Eq(value, each(-1)), hn::Eq(value, each(256))), hn::Not(value), value),
                 each(255));
}

HWY_INLINE Colors iterate_color(const Triangle& triangle, const Place& place, bool rgb, bool alpha) {
  const Ints a = alpha ? place.at(triangle.color[kAlpha]) : all(0);
  if (!rgb) return {each(0), iterated_pair(all(0), a)};
  return {iterated_pair(place.at(triangle.color[kBlue]), place.at(triangle.color[kRed])),
          iterated_pair(place.at(triangle.color[kGreen]), a)};
}

HWY_INLINE Colors other_input(CombineOther source, Colors iterated, Colors texture, Color constant) {
  return source == CombineOther::kIterated ? iterated : source == CombineOther::kTexture ? texture : all(constant);
}

HWY_INLINE Colors combine_colors(const DrawState& state, const Triangle& triangle, const Place& place, Colors iterated,
                                 Colors texture) {
  const Pipeline& p = state.pipeline;
  const Colors constant = all(p.constant);
  Colors local = p.rgb_local == CombineLocal::kConstant ? constant : iterated;
  if (p.alpha_controls_lighting) local = select(hn::Gt(alpha_of(texture), all(0x7F)), constant, iterated);
  const Colors local_alpha = p.alpha_local == CombineLocal::kIterated ? iterated
                             : p.alpha_local == CombineLocal::kDepth
                                 ? grey(hn::ShiftRight<8>(iterated_z(place.at(triangle.z))))
                                 : constant;
  const Colors other = with_alpha_of(other_input(p.rgb_other, iterated, texture, p.constant),
                                     other_input(p.alpha_other, iterated, texture, p.constant));
  return combine(state.masks,
                 {with_alpha_of(local, local_alpha), other, grey(alpha_of(texture)), texture, all(Packed())});
}

// Looks up an entry and the next in the two halves of each lane, sixteen entries at a time.
HWY_INLINE Ints fog_from_table(const Pipeline& p, Ints floating_w, Ints thresholds) {
  const Ints index = hn::ShiftRight<10>(floating_w);
  const Ints indices =
      hn::Or3(index, hn::ShiftLeft<16>(hn::Min(hn::Add(index, all(1)), all(kFogTableSize - 1))), all_bits(0x80008000));
  auto entries = hn::Zero(db);
  for (uint8_t first = 0; first < kFogTableSize; first += 16) {
    const auto in_part = hn::SaturatedAdd(hn::Xor(hn::BitCast(db, indices), hn::Set(db, first)), hn::Set(db, 0x70));
    entries = hn::Or(
        entries, hn::TableLookupBytesOr0(hn::LoadDup128(db, &p.fog_table[first]), hn::And(in_part, hn::Set(db, 0x8F))));
  }
  const Ints entry = hn::And(hn::BitCast(di, entries), all(255));
  const Ints step = hn::And(hn::Sub(hn::ShiftRight<16>(hn::BitCast(di, entries)), entry), all(63));
  const Ints sixteenths =
      hn::ShiftRight<4>(ints(hn::Mul(shorts(step), shorts(hn::And(hn::ShiftRight<2>(floating_w), all(255))))));
  return hn::Add(entry, hn::ShiftRight<4>(hn::Add(sixteenths, thresholds)));
}

HWY_INLINE void find_fog_densities(const Pipeline& p, const Queue& queue,
                                   std::array<Ints, Queue::kCapacity>& densities) {
  const size_t size = queue.size;
  const FogSource source = p.fog;
  const bool has_table = source == FogSource::kTableOnW || source == FogSource::kTableOnCoordinate;
  for (size_t i = 0; i < size; ++i) {
    const Triangle& triangle = *queue.blocks[i].triangle;
    const Place place(queue.blocks[i]);
    densities[i] = has_table ? place.floating_w(source == FogSource::kTableOnW ? triangle.w : triangle.fog)
                   : source == FogSource::kZ ? hn::ShiftRight<8>(iterated_z(place.at(triangle.z)))
                                             : alpha_of(iterate_color(triangle, place, false, true));
  }
  if (!has_table) return;
  const Thresholds thresholds(DitherMode::k4x4, p);
  for (size_t i = 0; i < size; ++i)
    densities[i] = fog_from_table(p, densities[i], p.fog_dither ? thresholds.at(queue.blocks[i]) : all(0));
}

// Its alpha is zero.
HWY_INLINE Colors from_565(Ints pixels) {
  const Shorts five_bits = hn::And(shorts(hn::Or(hn::ShiftLeft<5>(hn::And(pixels, all(0xF800))), pixels)), each(31));
  const Shorts green = shorts(hn::And(hn::ShiftRight<5>(pixels), all(63)));
  return {hn::Or(hn::ShiftLeft<3>(five_bits), shift_channels<2>(five_bits)),
          hn::Or(hn::ShiftLeft<2>(green), shift_channels<4>(green))};
}

HWY_INLINE Ints to_565(Colors color, bool dithered, Ints thresholds) {
  Shorts rb = shift_channels<3>(color.rb);
  Shorts ag = shift_channels<2>(color.ag);
  if (dithered) {
    const Shorts both = doubled(thresholds);
    rb = shift_channels<4>(hn::Add(hn::Sub(hn::Add(color.rb, color.rb), shift_channels<4>(color.rb)),
                                   hn::Add(shift_channels<7>(color.rb), both)));
    ag = shift_channels<4>(hn::Add(hn::Sub(hn::ShiftLeft<2>(color.ag), shift_channels<4>(color.ag)),
                                   hn::Add(shift_channels<6>(color.ag), both)));
  }
  return hn::Or3(ints(rb), hn::ShiftRight<5>(hn::And(ints(rb), all(0x1F0000))), hn::ShiftLeft<5>(ints(ag)));
}

HWY_INLINE Colors blend_term(BlendFactor factor, Colors value, Colors other, Ints source_alpha, Ints destination_alpha,
                             Colors special) {
  switch (factor) {
    case BlendFactor::kSourceAlpha: return scale(value, grey(source_alpha));
    case BlendFactor::kOtherColor: return scale(value, other);
    case BlendFactor::kDestinationAlpha: return scale(value, grey(destination_alpha));
    case BlendFactor::kOne: return value;
    case BlendFactor::kOneMinusSourceAlpha: return scale(value, one_minus(grey(source_alpha)));
    case BlendFactor::kOneMinusOtherColor: return scale(value, one_minus(other));
    case BlendFactor::kOneMinusDestinationAlpha: return scale(value, one_minus(grey(destination_alpha)));
    case BlendFactor::kSaturateOrPrefog: return scale(value, special);
    default: return all(Packed());
  }
}

// Also keeps the alpha buffer.
HWY_INLINE Colors blend(const DrawState& state, Colors source, Colors destination, Colors before_fog, uint16_t* aux,
                        Mask alive) {
  const Pipeline& p = state.pipeline;
  const Ints source_alpha = alpha_of(source);
  Ints destination_alpha = all(255);
  if (p.has_destination_alpha) {
    const Ints stored = load_pixels(aux, state.stride);
    destination_alpha = hn::And(stored, all(255));
    const Ints sum =
        hn::Add(p.keeps_source_alpha ? source_alpha : all(0), p.keeps_destination_alpha ? destination_alpha : all(0));
    store_pixels(hn::Min(sum, all(255)), alive, aux, state.stride);
  }
  const Colors saturated = grey(hn::Min(source_alpha, hn::Sub(all(256), destination_alpha)));
  return clamp_bytes(
      blend_term(p.source_factor, source, destination, source_alpha, destination_alpha, saturated) +
      blend_term(p.destination_factor, destination, source, source_alpha, destination_alpha, before_fog));
}

HWY_INLINE Mask test_color(const DrawState& state, Colors keyed, Colors combined, Mask alive, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  if (p.chroma) {
    const Mask keyed_out = hn::And(alive, in_range(keyed, p.chroma_range));
    counts.chroma_fails += count(keyed_out);
    alive = hn::AndNot(keyed_out, alive);
  }
  const Mask passed = Comparison(p.alpha_test).passes(alpha_of(combined), all(p.alpha_reference));
  counts.alpha_fails += count(hn::AndNot(passed, alive));
  return hn::And(alive, passed);
}

template <ShadeKey kKey>
void run_shade_stage(const DrawState& state, const Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  const Product product = state.product;
  const bool passes_iterated_on = !kKey.textured && product.is_second();
  const Thresholds thresholds(p.dither, p);
  const bool dithered = p.dither != DitherMode::kDisable;
  const bool iterates_rgb = p.iterates_rgb;
  const bool iterates_alpha =
      p.iterates_alpha && (kKey.blending != Blending::kNone || !kKey.product || state.tests_color);
  const bool tests_color = state.tests_color;
  const bool writes_color = p.writes_color;
  const Colors fog_color = all(p.fog_adds_color ? p.fog_color : Color());
  const Colors kept_by_fog = all(Packed::where(p.fog_keeps_pixel, true));
  uint16_t* const color_buffer = state.color;
  const int stride = state.stride;
  uint64_t pixels_out = 0;

  std::array<Ints, Queue::kCapacity> fog_densities;
  if constexpr (kKey.fogged) find_fog_densities(p, queue, fog_densities);
  std::array<Colors, Queue::kCapacity> iterated_colors;
  for (size_t i = 0, size = queue.size; i < size; ++i)
    iterated_colors[i] = iterate_color(*queue.blocks[i].triangle, Place(queue.blocks[i]), iterates_rgb, iterates_alpha);

  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    const Place place(block);
    const ptrdiff_t offset = ptrdiff_t{block.y} * stride + block.x;
    const Colors iterated = iterated_colors[i];
    const Colors texture =
        kKey.textured ? Colors{shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])} : all(Packed());
    const Colors combined = !kKey.product        ? combine_colors(state, *block.triangle, place, iterated, texture)
                            : passes_iterated_on ? iterated
                                                 : multiply(product, texture, iterated);

    Mask alive = queue.alive[i];
    if (tests_color) {
      alive = test_color(state, other_input(p.rgb_other, iterated, texture, p.constant), combined, alive, counts);
      if (p.aux_write == AuxWrite::kDepth) store_pixels(queue.depth[i], alive, state.aux + offset, stride);
    }
    pixels_out += count(alive);

    Colors color = combined;
    if constexpr (kKey.fogged) {
      const Colors kept = combined & kept_by_fog;
      color = with_alpha_of(clamp_bytes(kept + scale_signed(fog_color - kept, grey(fog_densities[i]))), combined);
    }
    const Ints stored = load_pixels(color_buffer + offset, stride);
    if constexpr (kKey.blending == Blending::kSourceAlpha) {
      const Colors alpha = grey(alpha_of(color));
      color = clamp_bytes(scale(color, alpha) + scale(from_565(stored), one_minus(alpha)));
    } else if constexpr (kKey.blending == Blending::kGeneral) {
      color = blend(state, color, from_565(stored), combined, state.aux + offset, alive);
    }
    if (writes_color) store_pixels(to_565(color, dithered, thresholds.at(block)), alive, color_buffer + offset, stride);
  }
  counts.out += pixels_out;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
