// The colour and alpha combine units, and the tests of what they make.
#if defined(GLIDETRACE_COMBINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_COMBINE_INL_H
#undef GLIDETRACE_COMBINE_INL_H
#else
#define GLIDETRACE_COMBINE_INL_H
#endif

#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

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

// For DrawState::combines_early. It leaves the colours in the place of the texture's.
HWY_NOINLINE void run_combine_stage(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  const bool writes_depth = state.tests_color && !p.stencil && p.aux_write == AuxWrite::kDepth;
  const Colors none = all(Packed());
  FormulaLanes inputs{none, none, all(state.formulas.constant), none, none, none, none};
  Colors& iterated = inputs[size_t(Formula::Input::kIterated)];
  Colors& texture = inputs[size_t(Formula::Input::kTexel)];
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    const Place place(block);
    iterated = iterate_color(*block.triangle, place, p.iterates_rgb, p.iterates_alpha);
    if (p.tmu_count > 0) texture = {shorts(queue.texture_rb[i]), shorts(queue.texture_ag[i])};
    const Colors combined = p.formulas ? evaluate(state.formulas, inputs, none)
                                       : combine_colors(state, *block.triangle, place, iterated, texture);
    queue.texture_rb[i] = ints(combined.rb);
    queue.texture_ag[i] = ints(combined.ag);
    if (!state.tests_color) continue;
    const Colors keyed =
        p.formulas ? value_of(state.formulas.keyed, inputs) : other_input(p.rgb_other, iterated, texture, p.constant);
    const Mask alive = queue.alive[i] = test_color(state, keyed, combined, queue.alive[i], counts);
    if (writes_depth && p.is_wide())
      store_pixels(queue.depth[i], alive, state.aux.at<true>(block.x, block.y), state.aux.stride);
    if (writes_depth && !p.is_wide())
      store_pixels(queue.depth[i], alive, state.aux.at<false>(block.x, block.y), state.aux.stride);
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
