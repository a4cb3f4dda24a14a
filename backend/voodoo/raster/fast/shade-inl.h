// The last stage: the combine units, the chroma and alpha tests, fog, blending, dithering and the write.
#if defined(GLIDETRACE_SHADE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_SHADE_INL_H
#undef GLIDETRACE_SHADE_INL_H
#else
#define GLIDETRACE_SHADE_INL_H
#endif

#include "backend/voodoo/raster/fast/blend-inl.h"
#include "backend/voodoo/raster/fast/combine-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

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

template <ShadeKey kKey>
void run_shade_stage(const DrawState& state, const Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  const Product product = state.product;
  const bool passes_iterated_on = !kKey.textured && product.is_second();
  const Thresholds thresholds(p.dither, p);
  const bool dithered = p.dither != DitherMode::kDisable;
  const bool tests_color = state.tests_color && !state.combines_early;
  const bool needs_alpha = kKey.wide || kKey.blending != Blending::kNone || !kKey.product || tests_color;
  const bool iterates_rgb = p.iterates_rgb && !state.combines_early;
  const bool iterates_alpha = p.iterates_alpha && needs_alpha && !state.combines_early;
  const bool has_extras =
      kKey.blending == Blending::kGeneral && (p.bits == ColorBits::k1555 || p.subtracts_dither || p.has_alpha_buffer());
  const bool blends_alpha = p.alpha_blend != Blend();
  const Blend how = p.blend;
  const Ints color_mask = all_bits(p.color_mask);
  const bool writes_color = p.writes_color;
  const Colors fog_color = all(p.fog_adds_color ? p.fog_color : Color());
  const Colors kept_by_fog = all(Packed::where(p.fog_keeps_pixel, true));
  const Pixels color_buffer = state.color;
  uint64_t pixels_out = 0;

  std::array<Ints, Queue::kCapacity> fog_densities;
  if constexpr (kKey.fogged) find_fog_densities(p, queue, fog_densities);
  std::array<Colors, Queue::kCapacity> iterated_colors;
  for (size_t i = 0, size = queue.size; i < size; ++i)
    iterated_colors[i] = iterate_color(*queue.blocks[i].triangle, Place(queue.blocks[i]), iterates_rgb, iterates_alpha);

  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    const Place place(block);
    const Colors iterated = iterated_colors[i];
    const Colors texture =
        kKey.textured ? Colors{shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])} : all(Packed());
    const Colors combined = !kKey.product        ? combine_colors(state, *block.triangle, place, iterated, texture)
                            : passes_iterated_on ? iterated
                                                 : multiply(product, texture, iterated);

    Mask alive = queue.alive[i];
    if (tests_color) {
      alive = test_color(state, other_input(p.rgb_other, iterated, texture, p.constant), combined, alive, counts);
      if (p.aux_write == AuxWrite::kDepth)
        store_pixels(queue.depth[i], alive, state.aux.at<kKey.wide>(block.x, block.y), state.aux.stride);
    }
    pixels_out += count(alive);

    Colors color = combined;
    if constexpr (kKey.fogged) {
      const Colors kept = combined & kept_by_fog;
      color = with_alpha_of(clamp_bytes(kept + scale_signed(fog_color - kept, grey(fog_densities[i]))), combined);
    }
    auto* const pixels = color_buffer.at<kKey.wide>(block.x, block.y);
    const Ints stored = load_pixels(pixels, color_buffer.stride);
    const Colors destination = kKey.wide ? from_argb(stored) : from_565(stored);
    if constexpr (kKey.blending == Blending::kSourceAlpha) {
      const Colors alpha = grey(alpha_of(color));
      const Colors blended = clamp_bytes(scale(color, alpha) + scale(destination, one_minus(alpha)));
      color = !kKey.wide || blends_alpha ? blended : with_alpha_of(blended, color);
    } else if constexpr (kKey.blending == Blending::kGeneral && kKey.wide) {
      color = blend_all(p, color, destination, combined);
    } else if constexpr (kKey.blending == Blending::kGeneral) {
      if (has_extras) {
        Colors blended = color;
        blend_with_extras(state, block, Mask(alive), thresholds.at(block), Colors(combined), blended);
        color = blended;
      } else {
        color = blend(how, color, destination, all(255), combined);
      }
    }
    if (!writes_color) continue;
    const Ints packed = kKey.wide                                  ? merge_bits(color_mask, to_8888(color), stored)
                        : has_extras && p.bits == ColorBits::k1555 ? to_1555(color, dithered, thresholds.at(block))
                                                                   : to_565(color, dithered, thresholds.at(block));
    store_pixels(packed, alive, pixels, color_buffer.stride);
  }
  counts.out += pixels_out;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
