// The fog unit.
#if defined(GLIDETRACE_FOG_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_FOG_INL_H
#undef GLIDETRACE_FOG_INL_H
#else
#define GLIDETRACE_FOG_INL_H
#endif

#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// Gives DrawState::fog_table's entries in the low half of each lane.
class FogTable {
 public:
#if HWY_TARGET == HWY_AVX3
  HWY_INLINE explicit FogTable(const DrawState& state)
      : low_(_mm512_loadu_si512(state.fog_table.data())),
        high_(_mm512_loadu_si512(&state.fog_table[kFogTableSize / 2])) {}

  HWY_INLINE Ints at(Ints index) const { return {_mm512_maskz_permutex2var_epi16(0x55555555, low_, index.raw, high_)}; }

 private:
  __m512i low_, high_;
#else
  HWY_INLINE explicit FogTable(const DrawState& state) : table_(state.pipeline.fog_table) {}

  // Looks up an entry and the next in the two low bytes of each lane, sixteen entries at a time.
  HWY_INLINE Ints at(Ints index) const {
    const Ints next = hn::Min(hn::Add(index, all(1)), all(kFogTableSize - 1));
    const auto indices = hn::BitCast(db, hn::Or3(index, hn::ShiftLeft<8>(next), all_bits(0x80800000)));
    auto found = hn::Zero(db);
#pragma GCC unroll 4
    for (uint8_t first = 0; first < kFogTableSize; first += 16) {
      const auto in_part = hn::SaturatedAdd(hn::Xor(indices, hn::Set(db, first)), hn::Set(db, 0x70));
      found = hn::Or(found, hn::TableLookupBytesOr0(hn::LoadDup128(db, &table_[first]),
                                                    HWY_ARCH_X86 != 0 ? in_part : hn::And(in_part, hn::Set(db, 0x8F))));
    }
    const Shorts entries = hn::BitCast(ds, found);
    return hn::And(ints(hn::Sub(entries, hn::ShiftLeft<8>(entries))), all(0x3FFF));
  }

 private:
  const std::array<uint8_t, kFogTableSize>& table_;
#endif
};

HWY_INLINE void look_up_fog(const DrawState& state, const Queue& queue, const Queue::Each<Ints>& floating_ws,
                            Queue::Each<Ints>& densities) {
  const FogTable table(state);
  const Thresholds thresholds(DitherMode::k4x4, state.pipeline);
  const Ints dither_mask = all(state.pipeline.fog_dither ? 15 : 0);
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Ints w = floating_ws[i];
    const Ints entry = table.at(hn::ShiftRight<10>(w));
    const Ints between = hn::And(hn::ShiftRight<2>(w), all(255));
    const Ints sixteenths = hn::ShiftRight<4>(ints(hn::Mul(shorts(hn::ShiftRight<8>(entry)), shorts(between))));
    const Ints dithered = hn::Add(sixteenths, hn::And(thresholds.doubled_at(queue.blocks[i]), dither_mask));
    densities[i] = hn::Add(hn::And(entry, all(255)), hn::ShiftRight<4>(dithered));
  }
}

HWY_INLINE void find_fog_densities(const DrawState& state, const Queue& queue, Queue::Each<Ints>& densities) {
  const Pipeline& p = state.pipeline;
  const FogSource source = p.fog;
  if (source == FogSource::kTableOnW && p.depth == DepthSource::kW && !p.is_wide() && p.depth_bias == 0)
    return look_up_fog(state, queue, queue.depth, densities);
  if (source == FogSource::kTableOnW || source == FogSource::kTableOnCoordinate) {
    Plane64 Triangle::*const plane = source == FogSource::kTableOnW ? &Triangle::w : &Triangle::fog;
    for (size_t i = 0, size = queue.size; i < size; ++i)
      densities[i] = floating_w(Place(queue.blocks[i]).halves(queue.blocks[i].triangle->*plane));
    return look_up_fog(state, queue, densities, densities);
  }
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    densities[i] = source == FogSource::kZ
                       ? hn::ShiftRight<8>(iterated_z(Place(block).at(block.triangle->z), queue.alive[i]))
                       : alpha_of(iterate_color(block, queue.alive[i]));
  }
}

HWY_NOINLINE void run_fog_stage(const DrawState& state, const Queue& queue, Queue::Each<Colors>& fogged) {
  const Pipeline& p = state.pipeline;
  const Colors fog_color = all(p.fog_adds_color ? p.fog_color : Color());
  const Colors kept_by_fog = all(Packed::where(p.fog_keeps_pixel, true));
  Queue::Each<Ints> densities;
  find_fog_densities(state, queue, densities);
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Colors kept = queue.colors[i] & kept_by_fog;
    const Colors way = fog_color - kept;
    // As scale_signed(). The half that goes with alpha is 0.
    const Ints factor = hn::ShiftLeft<1>(hn::Add(densities[i], all(1)));
    fogged[i] = clamp_bytes(kept + Colors{hn::MulHigh(hn::ShiftLeft<7>(way.rb), doubled(factor)),
                                          hn::MulHigh(hn::ShiftLeft<7>(way.ag), shorts(factor))});
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
