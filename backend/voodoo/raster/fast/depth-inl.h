// The stipple, depth, chroma, alpha and stencil tests.
#if defined(GLIDETRACE_DEPTH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_DEPTH_INL_H
#undef GLIDETRACE_DEPTH_INL_H
#else
#define GLIDETRACE_DEPTH_INL_H
#endif

#include "backend/voodoo/raster/fast/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

HWY_INLINE Mask passes_stipple(const Pipeline& p, const Block& block) {
  const Ints x = hn::Add(all(block.x), lane_columns());
  const Ints y = hn::Add(all(block.y), lane_rows());
  const Ints row = hn::And(p.upside_down ? hn::Sub(all(p.screen_height - 1), y) : y, all(3));
  Ints bit = hn::Add(hn::ShiftLeft<3>(row), hn::AndNot(x, all(7)));
  if (p.stipple_turns) {
    const std::vector<uint8_t>& turns = *p.stipple_turns;
    bit = hn::AndNot(hn::Add(x, hn::IfThenElse(hn::Eq(y, all(block.y)), all(turns[block.y]), all(turns[block.y + 1]))),
                     all(31));
  }
  return hn::TestBit(hn::BitCast(di, hn::Shr(hn::Set(du, p.stipple_pattern), hn::BitCast(du, bit))), all(1));
}

template <bool kWide>
HWY_NOINLINE void find_depths(const Pipeline& p, Queue& queue) {
  const int bias = p.compare_to_bias ? 0 : p.depth_bias;
  const auto find = [&](auto depth_at) HWY_ATTR {
    for (size_t i = 0, size = queue.size; i < size; ++i)
      queue.depth[i] = depth_at(*queue.blocks[i].triangle, Place(queue.blocks[i]), queue.alive[i]);
  };
  const bool is_w = p.depth == DepthSource::kW;
  if constexpr (kWide) {
    is_w ? find([](const Triangle& triangle, Place place, Mask) HWY_ATTR { return place.wide_floating_w(triangle.w); })
         : find([](const Triangle& triangle, Place place, Mask) HWY_ATTR { return place.wide_z(triangle.wide_z); });
  } else {
    is_w ? find([](const Triangle& triangle, Place place, Mask)
                    HWY_ATTR { return floating_w(place.halves(triangle.w)); })
         : find([](const Triangle& triangle, Place place, Mask alive)
                    HWY_ATTR { return iterated_z(place.at(triangle.z), alive); });
  }
  const Ints farthest = all(p.farthest());
  for (size_t i = 0, size = queue.size; bias != 0 && i < size; ++i)
    queue.depth[i] = clamp(hn::Add(queue.depth[i], all(bias)), all(0), farthest);
}

// Only before the TMUs, whose outputs it does not move.
HWY_INLINE void drop_dead_blocks(Queue& queue) {
  size_t kept = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    queue.blocks[kept] = queue.blocks[i];
    queue.depth[kept] = queue.depth[i];
    kept += hn::AllFalse(di, queue.alive[kept] = queue.alive[i]) ? 0 : 1;
  }
  queue.size = kept;
}

template <bool kWide>
class DepthBuffer {
 public:
  HWY_INLINE explicit DepthBuffer(const DrawState& state)
      : test_(state.pipeline.depth_test),
        kept_(all(state.pipeline.compare_to_bias ? 0 : -1)),
        fixed_(hn::AndNot(kept_, all(state.pipeline.depth_bias & state.pipeline.farthest()))),
        pixels_(state.aux) {}

  HWY_INLINE Ints load(const Block& block) const { return load_pixels(at(block), pixels_.stride); }
  HWY_INLINE Mask passes(Mask among, Ints depth, Ints stored) const {
    return test_.passes(among, hn::Or(hn::And(depth, kept_), fixed_),
                        kWide ? hn::And(stored, all(kWideDepthMask)) : stored);
  }
  HWY_INLINE void store(const Block& block, Mask which, Ints depth, Ints stored) const {
    store_pixels(kWide ? merge_bits(all(kWideDepthMask), depth, stored) : depth, which, at(block), pixels_.stride);
  }

 private:
  HWY_INLINE auto* at(const Block& block) const { return pixels_.at<kWide>(block.x, block.y); }

  Comparison test_;
  Ints kept_;
  Ints fixed_;
  Pixels pixels_;
};

// Keeps in the queue the blocks that have a pixel which passes.
template <bool kWide, bool kWrites>
HWY_NOINLINE void test_depth(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const DepthBuffer<kWide> buffer(state);
  uint64_t passed = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block block = queue.blocks[i];
    const Ints depth = queue.depth[i];
    const Ints stored = buffer.load(block);
    const Mask alive = queue.alive[i] = buffer.passes(queue.alive[i], depth, stored);
    passed += count(alive);
    if constexpr (kWrites) buffer.store(block, alive, depth, stored);
  }
  if (passed == queue.pixels) return;
  counts.depth_fails += std::exchange(queue.pixels, passed) - passed;
  drop_dead_blocks(queue);
}

template <bool kWide>
HWY_INLINE void run_depth_stage(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  find_depths<kWide>(p, queue);
  if (state.early_depth == EarlyDepth::kTestAndWrite) test_depth<kWide, true>(state, queue, counts);
  if (state.early_depth == EarlyDepth::kTest) test_depth<kWide, false>(state, queue, counts);
}

// Rejects pixels for their colour, and counts each for the first test that it fails.
template <bool kWide, bool kWritesDepth>
HWY_NOINLINE void run_color_tests(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const DepthBuffer<kWide> buffer(state);
  const Comparison alpha_test(state.pipeline.alpha_test);
  const Ints reference = all(state.pipeline.alpha_reference);
  const bool keys_out = state.keys_out;
  uint64_t near_enough = kWritesDepth ? 0 : queue.pixels;
  uint64_t keyed_out = 0;
  uint64_t passed = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block block = queue.blocks[i];
    Mask alive = queue.alive[i];
    const Ints stored = kWritesDepth ? buffer.load(block) : all(0);
    if constexpr (kWritesDepth) near_enough += count(alive = buffer.passes(alive, queue.depth[i], stored));
    if (keys_out) {
      keyed_out += count(hn::And(alive, queue.keyed_out[i]));
      alive = hn::AndNot(queue.keyed_out[i], alive);
    }
    alive = alpha_test.passes(alive, shift_unsigned<16>(hn::BitCast(di, queue.colors[i].ag)), reference);
    passed += count(queue.alive[i] = alive);
    if constexpr (kWritesDepth) buffer.store(block, alive, queue.depth[i], stored);
  }
  counts.depth_fails += std::exchange(queue.pixels, passed) - near_enough;
  counts.chroma_fails += keyed_out;
  counts.alpha_fails += near_enough - keyed_out - passed;
}

// Before the write mask.
HWY_INLINE Ints stencil_after(StencilOperation operation, Ints stored, int reference) {
  switch (operation) {
    case StencilOperation::kZero: return all(0);
    case StencilOperation::kReplace: return all(reference);
    case StencilOperation::kRaise: return hn::Min(hn::Add(stored, all(1)), all(255));
    case StencilOperation::kLower: return hn::Max(hn::Sub(stored, all(1)), all(0));
    case StencilOperation::kInvert: return hn::Not(stored);
    case StencilOperation::kRaiseAndWrap: return hn::Add(stored, all(1));
    case StencilOperation::kLowerAndWrap: return hn::Sub(stored, all(1));
    default: return stored;
  }
}

// Tests and writes both stencil and depth.
HWY_NOINLINE void run_stencil_stage(const DrawState& state, const Stencil stencil, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  if (p.depth != DepthSource::kNone) find_depths<true>(p, queue);
  const Comparison depth_test(p.depth_test);
  const Comparison stencil_test(stencil.test);
  const Ints depth_bits = all(p.aux_write == AuxWrite::kDepth ? kWideDepthMask : 0);
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    uint32_t* const pixels = state.aux.at<true>(queue.blocks[i].x, queue.blocks[i].y);
    const Ints stored = load_pixels(pixels, state.aux.stride);
    const Ints own = shift_unsigned<kStencilShift>(stored);
    const Ints depth = p.depth == DepthSource::kNone ? all(0) : queue.depth[i];
    const Mask covered = queue.alive[i];
    const Mask passed =
        stencil_test.passes(covered, all(stencil.reference & stencil.mask), hn::And(own, all(stencil.mask)));
    const Mask alive = depth_test.passes(passed, p.compare_to_bias ? all(p.depth_bias & p.farthest()) : depth,
                                         hn::And(stored, all(kWideDepthMask)));
    const Ints rejected = hn::IfThenElse(passed, stencil_after(stencil.on_depth_fail, own, stencil.reference),
                                         stencil_after(stencil.on_fail, own, stencil.reference));
    const Ints changed = hn::IfThenElse(alive, stencil_after(stencil.on_pass, own, stencil.reference), rejected);
    const Ints with_stencil = merge_bits(hn::ShiftLeft<kStencilShift>(all(stencil.write_mask)),
                                         hn::ShiftLeft<kStencilShift>(changed), stored);
    store_pixels(merge_bits(hn::IfThenElseZero(alive, depth_bits), depth, with_stencil), covered, pixels,
                 state.aux.stride);
    const uint64_t fails = count(covered) - count(alive);
    counts.depth_fails += fails;
    queue.pixels -= fails;
    queue.alive[i] = alive;
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
