// The stipple, depth and stencil tests.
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

template <DepthSource kDepth, bool kWide>
HWY_INLINE void find_depths(const Pipeline& p, Queue& queue) {
  const int bias = p.compare_to_bias ? 0 : p.depth_bias;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Triangle& triangle = *queue.blocks[i].triangle;
    const Place place(queue.blocks[i]);
    if constexpr (kWide) {
      const Ints depth = kDepth == DepthSource::kW ? place.wide_floating_w(triangle.w) : place.wide_z(triangle.wide_z);
      queue.depth[i] = clamp(hn::Add(depth, all(bias)), all(0), all(kWideDepthMask));
    } else {
      queue.depth[i] = kDepth == DepthSource::kW
                           ? place.floating_w(triangle.w, bias)
                           : clamp(hn::Add(iterated_z(place.at(triangle.z)), all(bias)), all(0), all(0xFFFF));
    }
  }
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

// Keeps in the queue the blocks that have a pixel which passes.
template <DepthSource kDepth, bool kWide>
HWY_NOINLINE void run_depth_stage(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  const Comparison depth_test(p.depth_test);
  const Ints fixed_depth = all(p.depth_bias & p.farthest());
  const bool compare_to_bias = p.compare_to_bias;
  const bool writes_now = p.aux_write == AuxWrite::kDepth && !state.tests_color;
  const Pixels aux = state.aux;
  find_depths<kDepth, kWide>(p, queue);

  uint64_t fails = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    auto* const pixels = aux.at<kWide>(queue.blocks[i].x, queue.blocks[i].y);
    const Ints depth = queue.depth[i];
    const Ints stored = load_pixels(pixels, aux.stride);
    const Mask covered = queue.alive[i];
    const Mask alive = hn::And(covered, depth_test.passes(compare_to_bias ? fixed_depth : depth,
                                                          kWide ? hn::And(stored, all(kWideDepthMask)) : stored));
    fails += count(covered) - count(alive);
    const Ints written = kWide ? hn::Or(depth, hn::AndNot(all(kWideDepthMask), stored)) : depth;
    if (writes_now) store_pixels(written, alive, pixels, aux.stride);
    if constexpr (kWide) queue.depth[i] = written;
    queue.alive[i] = alive;
  }
  counts.depth_fails += fails;
  if (fails > 0) drop_dead_blocks(queue);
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
  if (p.depth == DepthSource::kZ) find_depths<DepthSource::kZ, true>(p, queue);
  if (p.depth == DepthSource::kW) find_depths<DepthSource::kW, true>(p, queue);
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
        hn::And(covered, stencil_test.passes(all(stencil.reference & stencil.mask), hn::And(own, all(stencil.mask))));
    const Mask alive = hn::And(passed, depth_test.passes(p.compare_to_bias ? all(p.depth_bias & p.farthest()) : depth,
                                                         hn::And(stored, all(kWideDepthMask))));
    const Ints rejected = hn::IfThenElse(passed, stencil_after(stencil.on_depth_fail, own, stencil.reference),
                                         stencil_after(stencil.on_fail, own, stencil.reference));
    const Ints changed = hn::IfThenElse(alive, stencil_after(stencil.on_pass, own, stencil.reference), rejected);
    const Ints with_stencil = merge_bits(hn::ShiftLeft<kStencilShift>(all(stencil.write_mask)),
                                         hn::ShiftLeft<kStencilShift>(changed), stored);
    store_pixels(merge_bits(hn::IfThenElseZero(alive, depth_bits), depth, with_stencil), covered, pixels,
                 state.aux.stride);
    counts.depth_fails += count(covered) - count(alive);
    queue.alive[i] = alive;
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
