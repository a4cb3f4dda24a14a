// The stage of one TMU. It follows texture_unit.cpp operation for operation where floats are rounded.
#if defined(GLIDETRACE_TEXTURE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_TEXTURE_INL_H
#undef GLIDETRACE_TEXTURE_INL_H
#else
#define GLIDETRACE_TEXTURE_INL_H
#endif

#include "backend/voodoo/pixel/texture_unit.h"
#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

struct Projection {
  Floats reciprocal;
  Floats s;
  Floats t;
};

HWY_INLINE Projection project(const TexturePlanes& planes, const Place& place) {
  const Floats w = place.as_floats(planes.w);
  const auto in_front = hn::Gt(w, hn::Zero(df));
  const Floats reciprocal = hn::Div(hn::Set(df, 1), hn::Max(w, hn::Set(df, 1)));
  return {reciprocal, hn::IfThenElseZero(in_front, hn::Mul(place.as_floats(planes.s), reciprocal)),
          hn::IfThenElseZero(in_front, hn::Mul(place.as_floats(planes.t), reciprocal))};
}

HWY_INLINE Ints texel_coordinate(Floats value, Floats one) {
  const Floats bounded =
      hn::Clamp(hn::Mul(value, one), hn::Set(df, -kTexelCoordinateLimit), hn::Set(df, kTexelCoordinateLimit));
  return floor_to_ints(bounded);
}

HWY_INLINE Floats squared_step(const TextureSteps& steps, const Projection& at) {
  const Floats w_step = hn::Set(df, steps.w);
  const Floats s = hn::Mul(hn::Sub(hn::Set(df, steps.s), hn::Mul(at.s, w_step)), at.reciprocal);
  const Floats t = hn::Mul(hn::Sub(hn::Set(df, steps.t), hn::Mul(at.t, w_step)), at.reciprocal);
  return hn::Add(hn::Mul(s, s), hn::Mul(t, t));
}

// The bits of the larger squared step.
HWY_INLINE Ints largest_step(const TexturePlanes& planes, const Projection& at) {
  return hn::BitCast(di, hn::Max(squared_step(planes.along_x, at), squared_step(planes.along_y, at)));
}

HWY_INLINE Ints level_of_detail(Ints step, int coordinate_level) {
  // The whole part of this polynomial is log2_fraction() at each of its 128 points, with 0.003 to spare.
  const Floats x = hn::Mul(hn::ConvertTo(df, hn::And(hn::ShiftRight<16>(step), all(127))), hn::Set(df, 1.0F / 128));
  Floats fraction = hn::Set(df, -21.4145541F);
  for (const float coefficient : {80.9024675F, -170.858649F, 367.100564F, 0.138453048F})
    fraction = hn::MulAdd(fraction, x, hn::Set(df, coefficient));
  const Ints log = hn::Add(hn::ShiftLeft<8>(hn::Sub(hn::ShiftRight<23>(step), all(127 - 2 * coordinate_level))),
                           floor_to_ints(fraction));
  return hn::ShiftRight<1>(hn::Sub(log, hn::ShiftRight<31>(log)));
}

// Where to sample along one axis. Each entry of a DecodedTexture has its neighbours beside it as wrapping would find
// them. Clamping and mirroring move the position to where those give the same result: at an edge, to the texel's
// centre.
struct AxisSample {
  Ints texel;
  Ints weight;
};

template <bool kMayMirror>
HWY_INLINE AxisSample locate(Ints position, ClampMode mode, Ints last, [[maybe_unused]] Ints level,
                             [[maybe_unused]] int top) {
  if (mode == ClampMode::kClamp) position = clamp(position, all(0), hn::ShiftLeft<8>(last));
  if (kMayMirror && mode == ClampMode::kMirror) {
    const Ints length = hn::Shr(all(256 << top), level);
    const Ints period = hn::Add(length, length);
    const Ints within = hn::And(position, hn::Sub(period, all(1)));
    const Ints folded = hn::IfThenElse(hn::Lt(within, length), within, hn::Sub(hn::Sub(period, all(256)), within));
    position = clamp(folded, all(0), hn::Sub(length, all(256)));
  }
  return {hn::And(hn::ShiftRight<8>(position), last), hn::And(position, all(255))};
}

// The 16 bytes at each of some entries, one in each 128-bit part of a vector. The entries are four indices apart.
template <class D>
HWY_INLINE hn::Vec<D> load_quads(D d, const int32_t* entries, const uint32_t* indices) {
  if constexpr (hn::MaxLanes(D()) == 4) {
    return hn::LoadU(d, entries + size_t{2} * indices[0]);
  } else {
    const hn::Half<D> half;
    return hn::Combine(d, load_quads(half, entries, indices + hn::MaxLanes(half)), load_quads(half, entries, indices));
  }
}

struct Taps {
  Ints own, below, beside, diagonal;
};

HWY_INLINE Ints pairs_lower(Ints a, Ints b) {
  return hn::BitCast(di, hn::InterleaveLower(dd, hn::BitCast(dd, a), hn::BitCast(dd, b)));
}
HWY_INLINE Ints pairs_upper(Ints a, Ints b) {
  return hn::BitCast(di, hn::InterleaveUpper(dd, hn::BitCast(dd, a), hn::BitCast(dd, b)));
}

HWY_INLINE Taps fetch(const int32_t* entries, const uint32_t* indices) {
  const std::array quads{load_quads(di, entries, indices), load_quads(di, entries, indices + 1),
                         load_quads(di, entries, indices + 2), load_quads(di, entries, indices + 3)};
  const Ints left_01 = hn::InterleaveLower(di, quads[0], quads[1]);
  const Ints left_23 = hn::InterleaveLower(di, quads[2], quads[3]);
  const Ints right_01 = hn::InterleaveUpper(di, quads[0], quads[1]);
  const Ints right_23 = hn::InterleaveUpper(di, quads[2], quads[3]);
  return {pairs_lower(left_01, left_23), pairs_upper(left_01, left_23), pairs_lower(right_01, right_23),
          pairs_upper(right_01, right_23)};
}

HWY_INLINE Shorts interpolate(Shorts from, Shorts to, Shorts weight) {
  // The true difference does not fit in 16 bits, but the low byte of the sum is right whatever is lost above it.
  const Shorts step = shift_channels<8>(hn::Mul(hn::Sub(to, from), weight));
  return hn::BitCast(ds, hn::Add(hn::BitCast(db, from), hn::BitCast(db, step)));
}

HWY_INLINE Colors interpolate(Colors from, Colors to, Shorts weight) {
  return {interpolate(from.rb, to.rb, weight), interpolate(from.ag, to.ag, weight)};
}

// The stage is a row of short loops over the queue, since the processor overlaps the blocks of a short loop and not
// those of a long one. This is what they leave for the last.
struct Samples {
  alignas(64) std::array<uint32_t, kLanes> indices;
  Ints s_weight;
  Ints t_weight;
};

struct Coordinates {
  Ints s;
  Ints t;
  Ints step;
};

template <TextureKey kKey>
HWY_INLINE void find_samples(const DrawState& state, int tmu, Queue& queue,
                             std::array<Samples, Queue::kCapacity>& samples) {
  constexpr bool kGeneral = kKey.sampling == Sampling::kGeneral;
  const TextureStage& stage = state.tmus[tmu];
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  const ClampMode clamp_s = unit.clamp_s;
  const ClampMode clamp_t = unit.clamp_t;
  const int weight_mask = unit.weight_mask;
  const Ints last_level = all(unit.lod_max / kLodOne);
  const Thresholds thresholds(DitherMode::k4x4, state.pipeline);
  const int large = unit.shape.large;
  const Ints last_s = all(static_cast<int>(unit.shape.width(large)) - 1);
  const Ints last_t = all(static_cast<int>(unit.shape.height(large)) - 1);
  const Ints twice_height = all(2 * static_cast<int>(unit.shape.height(large)));
  const Ints pitch = all(stage.texture->pitch);
  const Ints bits_of_level_0 = all(stage.bits_of_level_0);
  const Floats one = hn::Set(df, static_cast<float>(1 << unit.shape.top));

  const size_t size = queue.size;

  std::array<Projection, Queue::kCapacity> projections;
  for (size_t i = 0; i < size; ++i)
    projections[i] = project(queue.blocks[i].triangle->tmus[tmu], Place(queue.blocks[i]));

  std::array<Coordinates, Queue::kCapacity> coordinates;
  for (size_t i = 0; i < size; ++i) {
    const Projection& at = projections[i];
    if constexpr (kKey.sampling != Sampling::kOneLevel)
      coordinates[i].step = largest_step(queue.blocks[i].triangle->tmus[tmu], at);
    coordinates[i].s = texel_coordinate(at.s, one);
    coordinates[i].t = texel_coordinate(at.t, one);
  }

  for (size_t i = 0; i < size; ++i) {
    const Coordinates& at = coordinates[i];
    Ints level = all(large);
    Ints half_texel = all(kKey.filter == Filter::kBilinear ? 128 : 0);
    Ints kept_bits = all(kKey.filter == Filter::kBilinear ? ~255 | weight_mask : ~255);
    if constexpr (kKey.sampling == Sampling::kMipmaps) {
      level = clamp(hn::ShiftRight<24>(hn::Sub(at.step, bits_of_level_0)), level, last_level);
    } else if constexpr (kGeneral) {
      Ints lod = hn::Add(level_of_detail(at.step, unit.shape.coordinate_level()), all(unit.lod_bias));
      if (unit.lod_dither) lod = hn::Add(lod, hn::ShiftLeft<4>(thresholds.at(queue.blocks[i])));
      const Ints filter =
          hn::IfThenElse(hn::Gt(lod, all(unit.lod_min)), all(-int(unit.minify)), all(-int(unit.magnify)));
      half_texel = hn::And(filter, all(128));
      kept_bits = hn::Or(kept_bits, hn::And(filter, all(weight_mask)));
      queue.lod[i] = clamp(lod, all(unit.lod_min), all(unit.lod_max));
      level =
          hn::And(hn::TableLookupBytes(hn::LoadDup128(db, stage.level_for_lod.data()), hn::ShiftRight<8>(queue.lod[i])),
                  all(255));
    }

    const Ints below_large = hn::Sub(level, all(large));
    const auto smaller = [&](Ints value) HWY_ATTR {
      return kKey.sampling == Sampling::kOneLevel ? value : hn::Shr(value, below_large);
    };
    const auto position = [&](Ints fixed) HWY_ATTR {
      return hn::And(
          hn::Sub(kKey.sampling == Sampling::kOneLevel ? hn::ShiftRightSame(fixed, large) : hn::Shr(fixed, level),
                  half_texel),
          kept_bits);
    };
    const AxisSample s = locate<kGeneral>(position(at.s), clamp_s, smaller(last_s), level, unit.shape.top);
    const AxisSample t = locate<kGeneral>(position(at.t), clamp_t, smaller(last_t), level, unit.shape.top);
    const Ints row = kKey.sampling == Sampling::kOneLevel
                         ? t.texel
                         : hn::Add(hn::Add(t.texel, below_large), hn::Sub(twice_height, smaller(twice_height)));
    hn::Store(hn::BitCast(du, hn::Add(hn::Mul(row, pitch), s.texel)), du, samples[i].indices.data());
    samples[i].s_weight = s.weight;
    samples[i].t_weight = t.weight;
  }
}

template <bool kBilinear>
HWY_INLINE Colors filter(const int32_t* entries, const Samples& samples) {
  const Taps taps = fetch(entries, samples.indices.data());
  if constexpr (!kBilinear) return from_argb(taps.own);
  const Shorts across = doubled(samples.s_weight);
  return interpolate(interpolate(from_argb(taps.own), from_argb(taps.beside), across),
                     interpolate(from_argb(taps.below), from_argb(taps.diagonal), across), doubled(samples.t_weight));
}

HWY_INLINE Ints detail_factor(const TextureUnit& unit, Ints lod) {
  return hn::Min(
      hn::ShiftRight<8>(hn::ShiftLeftSame(hn::Max(hn::Sub(all(unit.detail_bias), lod), all(0)), unit.detail_scale)),
      all(unit.detail_max));
}

// 255 where the two levels of a blend have changed places.
HWY_INLINE Colors reversal(const TextureUnit& unit, Ints lod) {
  return grey(hn::IfThenElseZero(hn::TestBit(lod, all(kLodOne)), all(unit.trilinear ? 255 : 0)));
}

HWY_INLINE Colors combine_textures(const TextureStage& stage, const TextureUnit& unit, Colors local, Colors other,
                                   Ints lod) {
  return combine(stage.masks, {local, other, grey(detail_factor(unit, lod)), grey(hn::And(lod, all(kLodOne - 1))),
                               reversal(unit, lod)});
}

template <TextureKey kKey>
void run_texture_stage(const DrawState& state, int tmu, Queue& queue, PixelCounts& counts) {
  constexpr bool kGeneral = kKey.sampling == Sampling::kGeneral;
  const TextureStage& stage = state.tmus[tmu];
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  constexpr bool kBilinear = kGeneral || kKey.filter == Filter::kBilinear;
  const bool samples_texture = !kGeneral || unit.samples;
  const bool has_upstream = tmu + 1 < state.pipeline.tmu_count;
  const Product product = stage.product;
  const bool passes_texel_on = product.is_second();
  const auto* entries = samples_texture ? reinterpret_cast<const int32_t*>(stage.texture->entries.get()) : nullptr;
  std::array<Samples, Queue::kCapacity> samples;
  if (samples_texture) find_samples<kKey>(state, tmu, queue, samples);

  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Colors local = samples_texture ? filter<kBilinear>(entries, samples[i]) : all(Packed());
    const Colors other =
        has_upstream ? Colors{shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])} : all(Packed());
    if (kGeneral && unit.chroma) {
      const Mask keyed_out = hn::And(queue.alive[i], in_range(local, unit.chroma_range));
      counts.chroma_fails += count(keyed_out);
      queue.alive[i] = hn::AndNot(keyed_out, queue.alive[i]);
    }
    const Colors output = kGeneral
                              ? combine_textures(stage, unit, local, other, samples_texture ? queue.lod[i] : all(0))
                          : passes_texel_on ? local
                                            : multiply(product, other, local);
    queue.texture_rb[i] = ints(output.rb);
    queue.texture_ag[i] = ints(output.ag);
  }
}

using TextureStageFunction = void (*)(const DrawState&, int, Queue&, PixelCounts&);

// For a TMU that has formulas. Its usual stage, `sample`, passes the texels on.
HWY_NOINLINE void run_formula_stage(const DrawState& state, int tmu, Queue& queue, PixelCounts& counts,
                                    TextureStageFunction sample) {
  using enum Formula::Input;
  const Pipeline& p = state.pipeline;
  const TextureUnit& unit = p.tmus[tmu];
  const TextureStage& stage = state.tmus[tmu];
  const size_t size = queue.size;
  const bool has_upstream = tmu + 1 < p.tmu_count;
  std::array<Colors, Queue::kCapacity> upstream;
  for (size_t i = 0; has_upstream && i < size; ++i)
    upstream[i] = {shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])};
  if (unit.samples) sample(state, tmu, queue, counts);

  const Colors none = all(Packed());
  FormulaLanes inputs{none, none, all(stage.formulas.constant), none, none, none, none};
  const bool iterates_rgb = unit.formulas->reads_rgb(kIterated);
  const bool iterates_alpha = unit.formulas->reads_alpha(kIterated);
  const bool has_lod = unit.samples && stage.key.sampling == Sampling::kGeneral;
  for (size_t i = 0; i < size; ++i) {
    inputs[size_t(kIterated)] =
        iterate_color(*queue.blocks[i].triangle, Place(queue.blocks[i]), iterates_rgb, iterates_alpha);
    if (unit.samples) inputs[size_t(kTexel)] = {shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])};
    if (has_upstream) inputs[size_t(kUpstream)] = upstream[i];
    if (has_lod) {
      inputs[size_t(kDetail)] = grey(detail_factor(unit, queue.lod[i]));
      inputs[size_t(kLodFraction)] = grey(hn::And(queue.lod[i], all(kLodOne - 1)));
    }
    const Colors output = evaluate(stage.formulas, inputs, has_lod ? reversal(unit, queue.lod[i]) : none);
    queue.texture_rb[i] = ints(output.rb);
    queue.texture_ag[i] = ints(output.ag);
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
