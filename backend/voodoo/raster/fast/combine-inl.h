// The colour and alpha combine units.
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

HWY_INLINE Colors combine_colors(const DrawState& state, const Block& block, Mask alive, Colors iterated,
                                 Colors texture) {
  const Pipeline& p = state.pipeline;
  const Colors constant = all(p.constant);
  Colors local = p.rgb_local == CombineLocal::kConstant ? constant : iterated;
  if (p.alpha_controls_lighting) local = select(hn::Gt(alpha_of(texture), all(0x7F)), constant, iterated);
  const Colors local_alpha = p.alpha_local == CombineLocal::kIterated ? iterated
                             : p.alpha_local == CombineLocal::kDepth
                                 ? grey(hn::ShiftRight<8>(iterated_z(Place(block).at(block.triangle->z), alive)))
                                 : constant;
  const Colors other = with_alpha_of(other_input(p.rgb_other, iterated, texture, p.constant),
                                     other_input(p.alpha_other, iterated, texture, p.constant));
  return combine(state.masks,
                 {with_alpha_of(local, local_alpha), other, spread_alpha(texture), texture, all(Packed())});
}

HWY_NOINLINE void combine_in_general(const DrawState& state, Queue& queue) {
  const Pipeline& p = state.pipeline;
  const Colors none = all(Packed());
  FormulaLanes inputs{none, none, all(state.formulas.constant), none, none, none, none};
  Colors& iterated = inputs[size_t(Formula::Input::kIterated)];
  Colors& texture = inputs[size_t(Formula::Input::kTexel)];
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    if (p.iterates_rgb || p.iterates_alpha) iterated = iterate_color(block, queue.alive[i]);
    texture = queue.colors[i];
    queue.colors[i] = p.formulas ? evaluate(state.formulas, inputs, none)
                                 : combine_colors(state, block, queue.alive[i], iterated, texture);
    if (!p.chroma) continue;
    const Colors keyed =
        p.formulas ? value_of(state.formulas.keyed, inputs) : other_input(p.rgb_other, iterated, texture, p.constant);
    queue.keyed_out[i] = hn::Or(queue.keyed_out[i], in_range(keyed, p.chroma_range));
  }
}

template <Product::Kind kKind, bool kAlphaToo>
HWY_NOINLINE void multiply_by_iterated(const Product& product, bool iterates, Queue& queue) {
  constexpr std::array kWhite{Packed::of(255, 255).rb, Packed::of(255, 255).ag};
  const ProductLanes multiply(product);
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    if constexpr (kKind == Product::Kind::kSecond) {
      queue.colors[i] = iterate_color<kAlphaToo>(block, queue.alive[i]);
    } else if constexpr (kKind == Product::Kind::kMasked) {
      queue.colors[i] =
          multiply(queue.colors[i], iterates ? iterate_color<kAlphaToo>(block, queue.alive[i]) : all(Packed()));
    } else if (const Triangle& triangle = *block.triangle; triangle.shading != Shading::kFlat ||
                                                           triangle.flat_color[0] != kWhite[0] ||
                                                           triangle.flat_color[1] != kWhite[1]) {
      queue.colors[i] = scale(queue.colors[i], iterate_color<kAlphaToo>(block, queue.alive[i]));
    }
  }
}

template <Product::Kind kKind>
HWY_INLINE void multiply_by_iterated(const DrawState& state, const Product& product, Queue& queue) {
  const bool iterates = product.keep_second != Packed();
  state.needs_alpha ? multiply_by_iterated<kKind, true>(product, iterates, queue)
                    : multiply_by_iterated<kKind, false>(product, iterates, queue);
}

// It leaves its colours in the place of the texture's.
HWY_INLINE void run_combine_stage(const DrawState& state, Queue& queue) {
  using enum Product::Kind;
  const Pipeline& p = state.pipeline;
  const bool reads_missing_texture = p.tmu_count == 0 && (state.product_kind != kSecond || p.chroma);
  for (size_t i = 0; reads_missing_texture && i < queue.size; ++i) queue.colors[i] = all(Packed());
  if (!state.product) return combine_in_general(state, queue);
  if (p.chroma) key_out(p.chroma_range, queue.colors, queue);
  switch (state.product_kind) {
    case kFirst: return;
    case kSecond: return multiply_by_iterated<kSecond>(state, *state.product, queue);
    case kBoth: return multiply_by_iterated<kBoth>(state, *state.product, queue);
    case kMasked: return multiply_by_iterated<kMasked>(state, *state.product, queue);
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
