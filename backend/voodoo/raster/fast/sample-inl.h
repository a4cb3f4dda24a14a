// Where a TMU samples: perspective division, LOD and addresses. It follows texture_unit.cpp operation for operation
// where floats are rounded.
#if defined(GLIDETRACE_SAMPLE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_SAMPLE_INL_H
#undef GLIDETRACE_SAMPLE_INL_H
#else
#define GLIDETRACE_SAMPLE_INL_H
#endif

#include "backend/voodoo/pixel/texture_unit.h"
#include "backend/voodoo/raster/fast/packing-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// What the TMUs have worked out so far, of which each may take over some from the one before.
struct Samples {
  struct Projection {
    Floats reciprocal;
    Floats s;
    Floats t;
  };
  struct Address {
    alignas(64) std::array<uint32_t, kLanes> entries;
    Ints weights;  // along t, above those along s
  };

  Queue::Each<Floats> factors;  // 1 / w, or 0 behind the viewer
  Queue::Each<Projection> projections;
  // From here on the pixels may be packed.
  ByPixel s;
  ByPixel t;
  ByPixel steps;           // the bits of the larger squared one
  size_t size = 0;         // in vectors
  int32_t least_step = 0;  // of all that are alive
  int32_t most_step = 0;
  Queue::Each<Ints> lods;
  Queue::Each<Mask> minified;
  Queue::Each<Address> addresses;
};

template <bool kHasW>
HWY_INLINE void project(int tmu, const Queue& queue, Samples& samples) {
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const TexturePlanes& planes = queue.blocks[i].triangle->tmus[tmu];
    const Place place(queue.blocks[i]);
    Floats reciprocal = kHasW ? samples.projections[i].reciprocal : hn::Set(df, planes.only_reciprocal);
    Floats factor = kHasW ? samples.factors[i] : reciprocal;
    if (!kHasW && std::bit_cast<uint32_t>(planes.only_reciprocal) == 0) {
      const Floats w = place.as_floats(planes.w);
      reciprocal = hn::Div(hn::Set(df, 1), hn::Max(w, hn::Set(df, 1)));
      factor = hn::IfThenElseZero(hn::Gt(w, hn::Zero(df)), reciprocal);
    }
    const Floats s = hn::Mul(place.as_floats(planes.s), factor);
    const Floats t = hn::Mul(place.as_floats(planes.t), factor);
    samples.projections[i].s = s;
    samples.projections[i].t = t;
    if constexpr (kHasW) continue;
    samples.projections[i].reciprocal = reciprocal;
    samples.factors[i] = factor;
  }
}

HWY_INLINE Ints texel_coordinate(Floats value, Floats one) {
  const Floats limit = hn::Set(df, kTexelCoordinateLimit);
#if HWY_TARGET == HWY_AVX3
  constexpr int kSmallerWithOwnSign = 2;
  return floor_to_ints(Floats{_mm512_range_ps(hn::Mul(value, one).raw, limit.raw, kSmallerWithOwnSign)});
#else
  return floor_to_ints(hn::Clamp(hn::Mul(value, one), hn::Neg(limit), limit));
#endif
}

HWY_INLINE Floats squared_step(const TextureSteps& steps, const Samples::Projection& at) {
  const Floats w_step = hn::Set(df, steps.w);
  const Floats s = hn::Mul(hn::Sub(hn::Set(df, steps.s), hn::Mul(at.s, w_step)), at.reciprocal);
  const Floats t = hn::Mul(hn::Sub(hn::Set(df, steps.t), hn::Mul(at.t, w_step)), at.reciprocal);
  return hn::Add(hn::Mul(s, s), hn::Mul(t, t));
}

// Lanes that are not alive read texels too. They get the largest step, and so the level that is always ready.
template <bool kStep, bool kPacks>
HWY_INLINE void find_coordinates(const TextureUnit& unit, int tmu, const Queue& queue, Samples& samples) {
  const Floats one = hn::Set(df, static_cast<float>(1 << unit.shape.top));
  const Ints largest = hn::BitCast(di, hn::Set(df, std::numeric_limits<float>::max()));
  Ints least = all(INT32_MAX), most = all(0);
  size_t pixels = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Samples::Projection& at = samples.projections[i];
    const Mask alive = queue.alive[i];
    const auto kept = [&](Ints values) HWY_ATTR { return kPacks ? hn::Compress(values, alive) : values; };
    if constexpr (kStep) {
      const TexturePlanes& planes = queue.blocks[i].triangle->tmus[tmu];
      const Ints step =
          hn::BitCast(di, std::bit_cast<uint32_t>(planes.only_reciprocal) != 0
                              ? hn::Set(df, planes.only_step)
                              : hn::Max(squared_step(planes.along_x, at), squared_step(planes.along_y, at)));
      const Ints if_alive = hn::IfThenElse(alive, step, largest);
      least = hn::Min(least, if_alive);
      most = hn::IfThenElse(alive, hn::Max(most, step), most);
      samples.steps.store(pixels, kept(if_alive));
    }
    samples.s.store(pixels, kept(texel_coordinate(at.s, one)));
    samples.t.store(pixels, kept(texel_coordinate(at.t, one)));
    pixels += kPacks ? count(alive) : kLanes;
  }
  samples.size = (pixels + kLanes - 1) / kLanes;
  if constexpr (kPacks) {
    for (ByPixel* each : {&samples.s, &samples.t, &samples.steps}) each->store(pixels, largest);
  }
  if constexpr (kStep) samples.least_step = hn::GetLane(hn::MinOfLanes(di, least));
  if constexpr (kStep) samples.most_step = hn::GetLane(hn::MaxOfLanes(di, most));
}

HWY_INLINE Ints level_of_detail(Ints step, Ints exponent_of_one_texel) {
  // The whole part of this polynomial is log2_fraction() at each of its 128 points, with 0.003 to spare.
  const Floats x = hn::Sub(hn::BitCast(df, hn::Or(hn::And(step, all(0x7F0000)), all(0x3F800000))), hn::Set(df, 1));
  Floats fraction = hn::Set(df, -21.4145541F);
#pragma GCC unroll 4
  for (const float coefficient : {80.9024675F, -170.858649F, 367.100564F, 0.138453048F})
    fraction = hn::MulAdd(fraction, x, hn::Set(df, coefficient));
  const Ints log =
      hn::Add(hn::ShiftLeft<8>(hn::Sub(hn::ShiftRight<23>(step), exponent_of_one_texel)), floor_to_ints(fraction));
  return hn::ShiftRight<1>(hn::Sub(log, hn::ShiftRight<31>(log)));
}

HWY_INLINE void find_lods(const Pipeline& p, const TextureUnit& unit, const Queue& queue, Samples& samples) {
  const Thresholds thresholds(DitherMode::k4x4, p);
  const bool dithers = unit.lod_dither;
  const Ints exponent = all(127 - 2 * unit.shape.coordinate_level());
  const Ints bias = all(unit.lod_bias), lowest = all(unit.lod_min), highest = all(unit.lod_max);
  for (size_t i = 0, size = samples.size; i < size; ++i) {
    Ints lod = hn::Add(level_of_detail(samples.steps[i], exponent), bias);
    if (dithers) lod = hn::Add(lod, hn::ShiftLeft<4>(thresholds.at(queue.blocks[i])));
    samples.minified[i] = hn::Gt(lod, lowest);
    samples.lods[i] = clamp(lod, lowest, highest);
  }
}

// Each entry of a DecodedTexture has its neighbours beside it as wrapping would find them. Clamping and mirroring move
// a position to where those give the same result: at an edge, to the texel's centre.
HWY_INLINE Ints mirrored(Ints position, Ints length) {
  const Ints period = hn::Add(length, length);
  const Ints within = hn::And(position, hn::Sub(period, all(1)));
  const Ints folded = hn::IfThenElse(hn::Lt(within, length), within, hn::Sub(hn::Sub(period, all(256)), within));
  return clamp(folded, all(0), hn::Sub(length, all(256)));
}

// One of a texture's two, with 8 fraction bits.
struct Axis {
  HWY_INLINE Axis(ClampMode mode, uint32_t size, int large)
      : last(all(static_cast<int>(size << large) - 1)),
        lowest(all(mode == ClampMode::kClamp ? 0 : INT32_MIN)),
        unbounded(all(mode == ClampMode::kClamp ? 0 : INT32_MAX)),
        mirrors(mode == ClampMode::kMirror) {}

  HWY_INLINE Ints clamped(Ints position, Ints last_of_level) const {
    return clamp(position, lowest, hn::Or(hn::ShiftLeft<8>(last_of_level), unbounded));
  }

  Ints last;  // texel of level 0
  Ints lowest;
  Ints unbounded;
  bool mirrors;
};

// Returns the largest level that a pixel needs. `smallest` is one that none goes beyond.
template <Sampling kSampling, bool kClamps>
HWY_NOINLINE int find_addresses(const TextureUnit& unit, const TextureStage& stage, int smallest, Samples& samples) {
  const TextureShape& shape = unit.shape;
  const Axis across(unit.clamp_s, shape.width(shape.large), shape.large);
  const Axis down(unit.clamp_t, shape.height(shape.large), shape.large);
  const LevelLayout layout(shape);
  const Ints area = all(layout.area), side = all(layout.side);
  const Ints first_level = all(unit.lod_min / kLodOne), last_level = all(smallest);
  const Ints bits_of_level_0 = all(stage.bits_of_level_0);
  const auto level_for_lod = hn::LoadDup128(db, stage.level_for_lod.data());
  const Ints minify = all(-int(unit.minify)), magnify = all(-int(unit.magnify));
  const Ints weight_mask = all(unit.weight_mask), both_weight_masks = all(unit.weight_mask * 0x10001);
  const Ints longer_side = all(256 << shape.top);
  Ints largest = last_level;

  for (size_t i = 0, size = samples.size; i < size; ++i) {
    Ints level = last_level;
    if constexpr (kSampling == Sampling::kNearestLevel) {
      level = clamp(hn::ShiftRight<24>(hn::Sub(samples.steps[i], bits_of_level_0)), first_level, last_level);
    } else if constexpr (kSampling != Sampling::kOneLevel) {
      level = hn::And(hn::TableLookupBytes(level_for_lod, hn::ShiftRight<8>(samples.lods[i])), all(255));
    }
    largest = hn::Min(largest, level);
    const auto smaller = [&](Ints value) HWY_ATTR {
      return kSampling == Sampling::kOneLevel ? hn::ShiftRightSame(value, smallest) : hn::Shr(value, level);
    };
    const Ints bilinear =
        kSampling == Sampling::kGeneral ? hn::IfThenElse(samples.minified[i], minify, magnify) : minify;
    const auto position = [&](const Axis& axis, Ints fixed) HWY_ATTR {
      Ints at = hn::Sub(smaller(fixed), hn::And(bilinear, all(128)));
      if constexpr (kSampling == Sampling::kGeneral) {
        at = hn::And(at, hn::Or(all(~255), hn::And(bilinear, weight_mask)));
        if (axis.mirrors) at = mirrored(at, smaller(longer_side));
      }
      return kClamps ? axis.clamped(at, smaller(axis.last)) : at;
    };
    const Ints s = position(across, samples.s[i]);
    const Ints t = position(down, samples.t[i]);
    const Ints last_s = smaller(across.last);
    const Ints row = hn::Mul(hn::And(hn::ShiftRight<8>(t), smaller(down.last)), hn::Add(last_s, all(2)));
    const Ints entry =
        hn::Add(hn::Add(smaller(hn::Add(smaller(area), side)), row), hn::And(hn::ShiftRight<8>(s), last_s));
    hn::Store(hn::BitCast(du, entry), du, samples.addresses[i].entries.data());
    samples.addresses[i].weights =
        hn::And(ints(hn::OddEven(shorts(hn::ShiftLeft<16>(t)), shorts(s))), both_weight_masks);
  }
  return kSampling == Sampling::kOneLevel ? smallest : hn::GetLane(hn::MinOfLanes(di, largest));
}

// Short loops, one after another: the processor overlaps the blocks of a short loop, and not those of a long one.
template <bool kPacks>
HWY_NOINLINE void find_positions(const DrawState& state, int tmu, const Queue& queue, Samples& samples) {
  const TextureStage& stage = state.tmus[tmu];
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  stage.takes_over_w ? project<true>(tmu, queue, samples) : project<false>(tmu, queue, samples);
  stage.needs_step ? find_coordinates<true, kPacks>(unit, tmu, queue, samples)
                   : find_coordinates<false, kPacks>(unit, tmu, queue, samples);
}

// Old textures are small, so most of a picture is like this.
HWY_INLINE bool all_at_lowest_lod(const TextureStage& stage, const Samples& samples) {
  return stage.needs_lod && stage.sampling != Sampling::kGeneral && samples.most_step < stage.bits_of_lowest_lod;
}

// The level of all the pixels, if that is easily seen.
HWY_INLINE std::optional<int> only_level(const TextureUnit& unit, const TextureStage& stage, const Samples& samples) {
  if (stage.sampling == Sampling::kOneLevel || all_at_lowest_lod(stage, samples))
    return unit.level_for_lod[unit.lod_min / kLodOne];
  if (stage.sampling != Sampling::kNearestLevel || samples.least_step < 0) return std::nullopt;
  const auto level_of = [&](int32_t step) {
    return std::clamp((step - stage.bits_of_level_0) >> 24, unit.lod_min / kLodOne, unit.lod_max / kLodOne);
  };
  const int level = level_of(samples.most_step);
  return level == level_of(samples.least_step) ? std::optional(level) : std::nullopt;
}

// After find_positions(). Returns the entries that the addresses are in.
HWY_NOINLINE const DecodedTexture::Entry* find_samples(const DrawState& state, int tmu, const Queue& queue,
                                                       Samples& samples) {
  using enum Sampling;
  static constexpr std::array<std::array<decltype(&find_addresses<kGeneral, true>), 2>, 4> kFinders{
      {{find_addresses<kOneLevel, false>, find_addresses<kOneLevel, true>},
       {find_addresses<kNearestLevel, false>, find_addresses<kNearestLevel, true>},
       {find_addresses<kByLod, false>, find_addresses<kByLod, true>},
       {find_addresses<kGeneral, true>, find_addresses<kGeneral, true>}}};
  const TextureStage& stage = state.tmus[tmu];
  const TextureUnit& unit = state.pipeline.tmus[tmu];
  if (all_at_lowest_lod(stage, samples)) {
    if (stage.mixing >= Mixing::kLodBlend) std::fill_n(samples.lods.begin(), samples.size, all(unit.lod_min));
  } else if (stage.needs_lod && !stage.takes_over_lod) {
    find_lods(state.pipeline, unit, queue, samples);
  }
  const std::optional<int> level = only_level(unit, stage, samples);
  const bool clamps = unit.clamp_s == ClampMode::kClamp || unit.clamp_t == ClampMode::kClamp;
  const auto find = kFinders[size_t(level ? kOneLevel : stage.sampling)][clamps ? 1 : 0];
  return stage.texture->entries_from(
      find(unit, stage, level.value_or(unit.level_for_lod[unit.lod_max / kLodOne]), samples));
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
