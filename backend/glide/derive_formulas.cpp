#include "backend/glide/derive_formulas.h"

namespace glidetrace {
namespace {

using Input = Formula::Input;
using Term = Formula::Term;

Term term_for(CombineStage stage, CombineSource source) {
  using enum CombineSource;
  switch (has_source(stage, source) ? source : kZero) {
    case kIterated: return {Input::kIterated};
    case kIteratedAlpha: return {Input::kIterated, true};
    case kConstant:
    case kTmuConstant: return {Input::kConstant};
    case kConstantAlpha:
    case kTmuConstantAlpha: return {Input::kConstant, true};
    case kTexture:
    case kTexel: return {Input::kTexel};
    case kTextureAlpha:
    case kTexelAlpha: return {Input::kTexel, true};
    case kUpstream: return {Input::kUpstream};
    case kUpstreamAlpha: return {Input::kUpstream, true};
    case kDetail: return {Input::kDetail};
    case kLodFraction: return {Input::kLodFraction};
    default: return {};
  }
}

Formula for_alpha(Formula formula) {
  for (Term* term : {&formula.a, &formula.b, &formula.c, &formula.d}) term->takes_alpha = true;
  return formula;
}

// `alpha` is the formula whose a and b a term may name. It is null for that one itself.
template <class Arguments>
Formula formula_from(CombineStage stage, const Arguments& given, const Formula* alpha) {
  Formula formula{.shift = std::min<int>(given.shift, 2), .invert = given.invert};
  const Term a = term_for(stage, given.a);
  const Term b = term_for(stage, given.b);
  const auto term = [&](CombineSource source, TermMode mode) {
    Term result = source == CombineSource::kB ? b : term_for(stage, source);
    if (stage == CombineStage::kPixel && source == CombineSource::kAlphaOfA) result = alpha != nullptr ? alpha->a : a;
    if (stage == CombineStage::kPixel && source == CombineSource::kAlphaOfB) result = alpha != nullptr ? alpha->b : b;
    result.mode = mode <= TermMode::kMinusHalf ? mode : TermMode::kZero;
    return result;
  };
  formula.a = term(given.a, given.a_mode);
  formula.b = term(given.b, given.b_mode);
  formula.c = term(given.c, given.c_invert ? TermMode::kOneMinus : TermMode::kAsItIs);
  formula.d = term(given.d, given.d_invert ? TermMode::kOneMinus : TermMode::kAsItIs);
  return alpha != nullptr ? formula : for_alpha(formula);
}

Formula formula_from(const CombineUnit& unit) {
  // By CombineUnit::Factor and CombineUnit::Addend.
  constexpr auto kFactors = std::to_array<Term>(
      {{}, {Input::kTexel}, {Input::kUpstream, true}, {Input::kTexel, true}, {Input::kDetail}, {Input::kLodFraction}});
  constexpr auto kAddends = std::to_array<Term>({{}, {Input::kTexel}, {Input::kTexel, true}});
  Formula formula{{unit.use_other ? Input::kUpstream : Input::kZero},
                  {unit.subtract_local ? Input::kTexel : Input::kZero, false, TermMode::kNegative},
                  kFactors[size_t(unit.factor)],
                  kAddends[size_t(unit.addend)],
                  0,
                  unit.invert};
  if (unit.one_minus) formula.c.mode = TermMode::kOneMinus;
  return formula;
}

}  // namespace

bool has_source(CombineStage stage, CombineSource source) {
  using enum CombineSource;
  if (source == kZero || source == kB || source == kIterated || source == kIteratedAlpha) return true;
  return (source < kDetail || source == kTexture) == (stage == CombineStage::kPixel);
}

Formulas pixel_formulas(const GlideState& state, ColorFormat format) {
  const Formula alpha = formula_from(CombineStage::kPixel, state.grAlphaCombineExt, nullptr);
  return {formula_from(CombineStage::kPixel, state.grColorCombineExt, &alpha), alpha,
          unpack_color(state.grConstantColorValue.color, format)};
}

Formulas tmu_formulas(const TmuState& tmu, const TextureUnit& unit, ColorFormat format) {
  const Formula alpha = tmu.extends_alpha ? formula_from(CombineStage::kTmu, tmu.grTexAlphaCombineExt, nullptr)
                                          : for_alpha(formula_from(unit.alpha));
  return {tmu.extends_rgb ? formula_from(CombineStage::kTmu, tmu.grTexColorCombineExt, &alpha) : formula_from(unit.rgb),
          alpha, unpack_color(tmu.grConstantColorValueExt.color, format)};
}

}  // namespace glidetrace
