// The stage of one TMU: its filter and its combine unit.
#if defined(GLIDETRACE_TEXTURE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_TEXTURE_INL_H
#undef GLIDETRACE_TEXTURE_INL_H
#else
#define GLIDETRACE_TEXTURE_INL_H
#endif

#include "backend/voodoo/raster/fast/filter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

HWY_INLINE Shorts interpolate(Shorts from, Shorts to, Shorts weight) {
  // The true difference does not fit in 16 bits, but the low byte of the sum is right whatever is lost above it.
  const Shorts step = shift_channels<8>(hn::Mul(hn::Sub(to, from), weight));
  return hn::BitCast(ds, hn::Add(hn::BitCast(db, from), hn::BitCast(db, step)));
}

HWY_INLINE Colors interpolate(Colors from, Colors to, Shorts weight) {
  return {interpolate(from.rb, to.rb, weight), interpolate(from.ag, to.ag, weight)};
}

// 255 where the two levels of a blend have changed places, if `trilinear` is that.
HWY_INLINE Ints reversal(Ints trilinear, Ints lod) {
  return hn::IfThenElseZero(hn::TestBit(lod, all(kLodOne)), trilinear);
}

// `colors` has what the next TMU gave, if the mixing takes that, and gets the result.
template <Filter kFilter, Mixing kMixing>
HWY_NOINLINE void filter_and_mix(const DrawState& state, int tmu, size_t size, const DecodedTexture::Entry* entries,
                                 const Samples& samples, Queue::Each<Colors>& colors) {
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  const ProductLanes product(state.tmus[tmu].product);
  const Ints trilinear = all(unit.trilinear ? 255 : 0);
  const Ints one_minus = all(unit.rgb.one_minus ? 255 : 0);
  for (size_t i = 0; i < size; ++i) {
    const Colors texel = filter<kFilter>(entries, samples.addresses[i]);
    if constexpr (kMixing == Mixing::kLodBlend) {
      const Ints lod = samples.lods[i];
      const Ints factor = hn::Xor(hn::Xor(hn::And(lod, all(kLodOne - 1)), one_minus), reversal(trilinear, lod));
      colors[i] = interpolate(texel, colors[i], doubled(hn::Add(factor, all(1))));
    } else {
      colors[i] = kMixing == Mixing::kMultiply  ? scale(colors[i], texel)
                  : kMixing == Mixing::kProduct ? product(colors[i], texel)
                                                : texel;
    }
  }
}

template <Filter kFilter>
HWY_INLINE auto loop_for(Mixing mixing) {
  switch (mixing) {
    case Mixing::kMultiply: return &filter_and_mix<kFilter, Mixing::kMultiply>;
    case Mixing::kProduct: return &filter_and_mix<kFilter, Mixing::kProduct>;
    case Mixing::kLodBlend: return &filter_and_mix<kFilter, Mixing::kLodBlend>;
    default: return &filter_and_mix<kFilter, Mixing::kTexel>;
  }
}

template <bool kPacks>
HWY_INLINE void sample_texture(const DrawState& state, int tmu, const Queue& queue, Samples& samples,
                               Queue::Each<Colors>& colors) {
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  const TextureStage& stage = state.tmus[tmu];
  if (!stage.takes_over_coordinates) find_positions<kPacks>(state, tmu, queue, samples);
  if (stage.passes_on_at_lowest_lod && all_at_lowest_lod(stage, samples)) return;
  const Mixing mixing = stage.mixing;
  const bool is_point = unit.minify == Filter::kPoint && unit.magnify == Filter::kPoint;
  const auto loop = is_point ? loop_for<Filter::kPoint>(mixing) : loop_for<Filter::kBilinear>(mixing);
  loop(state, tmu, samples.size, find_samples(state, tmu, queue, samples), samples, colors);
}

HWY_INLINE Ints detail_factor(const TextureUnit& unit, Ints lod) {
  return hn::Min(
      hn::ShiftRight<8>(hn::ShiftLeftSame(hn::Max(hn::Sub(all(unit.detail_bias), lod), all(0)), unit.detail_scale)),
      all(unit.detail_max));
}

HWY_NOINLINE void run_general_texture_stage(const DrawState& state, int tmu, Queue& queue, Samples& samples) {
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  const TextureStage& stage = state.tmus[tmu];
  const bool has_upstream = tmu + 1 < state.pipeline.tmu_count;
  const bool iterates = unit.formulas && (state.pipeline.iterates_rgb || state.pipeline.iterates_alpha);
  const Colors none = all(Packed());
  Queue::Each<Colors> texels;
  if (unit.samples) sample_texture<false>(state, tmu, queue, samples, texels);
  if (unit.samples && unit.chroma) key_out(unit.chroma_range, texels, queue);
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Colors texel = unit.samples ? texels[i] : none;
    const Colors upstream = has_upstream ? queue.colors[i] : none;
    const Ints lod = stage.needs_lod ? samples.lods[i] : all(0);
    const Colors detail = grey(detail_factor(unit, lod));
    const Colors fraction = grey(hn::And(lod, all(kLodOne - 1)));
    const Colors reverse = grey(reversal(all(unit.trilinear ? 255 : 0), lod));
    if (unit.formulas) {
      const Colors iterated = iterates ? iterate_color(queue.blocks[i], queue.alive[i]) : none;
      queue.colors[i] = evaluate(
          stage.formulas, {none, iterated, all(stage.formulas.constant), texel, upstream, detail, fraction}, reverse);
    } else {
      queue.colors[i] = combine(stage.masks, {texel, upstream, detail, fraction, reverse});
    }
  }
}

HWY_INLINE void run_texture_stages(const DrawState& state, Queue& queue) {
  Samples samples;
  const int last = state.pipeline.tmu_count - 1;
#if HWY_TARGET == HWY_AVX3
  if (state.may_pack && is_worth_packing(queue)) {
    for (int tmu = last; tmu >= 0; --tmu) sample_texture<true>(state, tmu, queue, samples, queue.colors);
    return unpack_colors(queue, samples.size, samples.s);
  }
#endif
  for (int tmu = last; tmu >= 0; --tmu) {
    const Mixing mixing = state.tmus[tmu].mixing;
    if (mixing == Mixing::kGeneral) {
      run_general_texture_stage(state, tmu, queue, samples);
    } else if (mixing != Mixing::kUpstream) {
      sample_texture<false>(state, tmu, queue, samples, queue.colors);
    }
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
