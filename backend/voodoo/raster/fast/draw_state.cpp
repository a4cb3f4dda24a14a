#include "backend/voodoo/raster/fast/draw_state.h"

#include <algorithm>
#include <tuple>

#include "backend/voodoo/pixel/fog.h"
#include "backend/voodoo/pixel/texture_unit.h"

namespace glidetrace {
namespace {

using Factor = CombineUnit::Factor;
using Addend = CombineUnit::Addend;

CombineMasks masks_of(const CombineUnit& rgb, const CombineUnit& alpha) {
  const auto factor = [&](Factor which) { return Packed::where(rgb.factor == which, alpha.factor == which); };
  const auto addend = [&](Addend which) { return Packed::where(rgb.addend == which, alpha.addend == which); };
  return {.other = Packed::where(rgb.use_other, alpha.use_other),
          .subtract_local = Packed::where(rgb.subtract_local, alpha.subtract_local),
          .by_local = factor(Factor::kLocal),
          .by_other_alpha = factor(Factor::kOtherAlpha),
          .by_local_alpha = factor(Factor::kLocalAlpha),
          .by_texture_alpha = factor(Factor::kTextureAlpha),
          .by_texture_rgb = factor(Factor::kTextureRgb),
          .one_minus = Packed::where(rgb.one_minus, alpha.one_minus),
          .add_local = addend(Addend::kLocal),
          .add_local_alpha = addend(Addend::kLocalAlpha),
          .invert = Packed::where(rgb.invert, alpha.invert)};
}

// scale(255, x) and scale(x, 255) are both x, so a unit that passes one input on is a product too.
enum class Operand : uint8_t { kZero, kOne, kConstant, kVarying };
using Operands = std::array<Operand, 2>;

// As other times local.
std::optional<Operands> operands_of(const CombineUnit& unit) {
  if (unit.subtract_local || unit.invert || unit.addend == Addend::kLocalAlpha) return std::nullopt;
  if (!unit.use_other)
    return Operands{Operand::kOne, unit.addend == Addend::kLocal ? Operand::kVarying : Operand::kZero};
  if (unit.addend != Addend::kNone) return std::nullopt;
  if (unit.factor == Factor::kZero && unit.one_minus) return Operands{Operand::kVarying, Operand::kOne};
  if (unit.factor == Factor::kLocal && !unit.one_minus) return Operands{Operand::kVarying, Operand::kVarying};
  return std::nullopt;
}

// As texture times iterated colour.
std::optional<Operands> operands_of(const CombineUnit& unit, CombineOther other, CombineLocal local) {
  std::optional<Operands> operands = operands_of(unit);
  if (!operands) return std::nullopt;
  auto& [first, second] = *operands;
  if (second == Operand::kVarying && local == CombineLocal::kDepth) return std::nullopt;
  if (second == Operand::kVarying && local == CombineLocal::kConstant) second = Operand::kConstant;
  if (first != Operand::kVarying || other == CombineOther::kTexture) return operands;
  if (other == CombineOther::kConstant) return Operands{Operand::kConstant, second};
  return second == Operand::kOne ? std::optional(Operands{Operand::kOne, Operand::kVarying}) : std::nullopt;
}

Product product_of(const Operands& rgb, const Operands& alpha, Color constant) {
  const auto keep = [&](size_t i) { return Packed::where(rgb[i] == Operand::kVarying, alpha[i] == Operand::kVarying); };
  const auto value = [&](Operand operand) {
    return operand == Operand::kConstant ? constant : grey(operand == Operand::kOne ? 255 : 0);
  };
  const auto fixed = [&](size_t i) {
    return Packed::of({value(rgb[i]).r, value(rgb[i]).g, value(rgb[i]).b, value(alpha[i]).a});
  };
  return {keep(0), fixed(0), keep(1), fixed(1)};
}

PackedTerm term_of(Formula::Term rgb, Formula::Term alpha) {
  const auto input = [](const Formula::Term& term) {
    return uint8_t(term.mode == TermMode::kZero ? Formula::Input::kZero : term.input);
  };
  // By TermMode, in 16 bits.
  constexpr std::array kFlips{0, 0, 0xFF, 0xFFFF, 0};
  constexpr std::array kOffsets{0, 0, 0, 1, 0x10000 - 128};
  return {input(rgb), input(alpha), rgb.takes_alpha, Packed::of(kFlips[size_t(rgb.mode)], kFlips[size_t(alpha.mode)]),
          Packed::of(kOffsets[size_t(rgb.mode)], kOffsets[size_t(alpha.mode)])};
}

PackedFormulas pack(const Formulas& formulas) {
  const auto& [rgb, alpha, constant] = formulas;
  return {term_of(rgb.a, alpha.a),
          term_of(rgb.b, alpha.b),
          term_of(rgb.c, alpha.c),
          term_of(rgb.d, alpha.d),
          term_of({rgb.a.input, rgb.a.takes_alpha}, {}),
          Packed::of(1 << rgb.shift, 1 << alpha.shift),
          Packed::where(rgb.invert, alpha.invert),
          Packed::of(constant)};
}

Pixels pixels_of(PixelBuffer* buffer) {
  if (buffer == nullptr) return {};
  if (buffer->format().is_wide()) return {.wide = buffer->row<uint32_t>(0).data(), .stride = buffer->stride()};
  return {.narrow = buffer->row(0).data(), .stride = buffer->stride()};
}

// The LOD is half the log2 of a squared step, so its whole part is a shift of the float's bits, counted from these.
// That holds wherever the LOD is positive before its bias.
int32_t bits_of_level_0(int lod_bias) {
  const int log = -2 * lod_bias;
  int index = 0;
  while (log2_fraction(index) < (log & (kLodOne - 1))) ++index;
  return ((log >> 8) + 127) << 23 | index << 16;
}

bool blends_by_lod(const CombineUnit& unit) {
  return unit == CombineUnit{true, true, Factor::kTextureRgb, unit.one_minus, Addend::kLocal, false};
}

void choose_mixing(const TextureUnit& unit, bool has_upstream, TextureStage& stage) {
  if (unit.formulas || unit.chroma) return;
  if (unit.samples && has_upstream && blends_by_lod(unit.rgb) && unit.alpha == unit.rgb)
    stage.mixing = Mixing::kLodBlend;
  const auto rgb = operands_of(unit.rgb);
  const auto alpha = operands_of(unit.alpha);
  // From one LOD to the next, a trilinear TMU turns its factors round.
  const auto has_factor = [](const CombineUnit& each) { return each.use_other; };
  if (!rgb || !alpha || (unit.trilinear && unit.samples && (has_factor(unit.rgb) || has_factor(unit.alpha)))) return;
  stage.product = product_of(*rgb, *alpha, {});
  const Product::Kind kind = stage.product.kind(true);
  if (kind == Product::Kind::kFirst && has_upstream) {
    stage.mixing = Mixing::kUpstream;
  } else if (kind == Product::Kind::kSecond && unit.samples) {
    stage.mixing = Mixing::kTexel;
  } else if (has_upstream && unit.samples) {
    stage.mixing = kind == Product::Kind::kBoth ? Mixing::kMultiply : Mixing::kProduct;
  }
}

Sampling sampling_of(const TextureUnit& unit, bool mixes_by_lod) {
  if (unit.minify != unit.magnify || unit.clamp_s == ClampMode::kMirror || unit.clamp_t == ClampMode::kMirror)
    return Sampling::kGeneral;
  if (unit.lod_min == unit.lod_max) return Sampling::kOneLevel;
  bool is_nearest = !mixes_by_lod && !unit.lod_dither && unit.lod_bias < kLodOne;
  for (int level = unit.lod_min / kLodOne; level <= unit.lod_max / kLodOne; ++level)
    is_nearest &= unit.level_for_lod[level] == level;
  return is_nearest ? Sampling::kNearestLevel : Sampling::kByLod;
}

TextureStage stage_of(const TextureUnit& unit, bool has_upstream, std::shared_ptr<const DecodedTexture> texture) {
  TextureStage stage{.texture = std::move(texture)};
  choose_mixing(unit, has_upstream, stage);
  if (stage.mixing == Mixing::kGeneral) stage.masks = masks_of(unit.rgb, unit.alpha);
  if (unit.formulas) stage.formulas = pack(*unit.formulas);
  if (!unit.samples || stage.mixing == Mixing::kUpstream) return stage;
  const bool mixes_by_lod =
      unit.formulas ? unit.formulas->reads_lod() || unit.trilinear : stage.mixing >= Mixing::kLodBlend;
  stage.sampling = sampling_of(unit, mixes_by_lod);
  stage.needs_lod = mixes_by_lod || stage.sampling >= Sampling::kByLod;
  stage.needs_step = stage.needs_lod || stage.sampling == Sampling::kNearestLevel;
  std::ranges::copy(unit.level_for_lod, stage.level_for_lod.begin());
  const auto bits_of = [&](int lod) {
    return bits_of_level_0(unit.lod_bias - lod) - (2 * unit.shape.coordinate_level() << 23);
  };
  if (stage.sampling == Sampling::kNearestLevel) stage.bits_of_level_0 = bits_of(0);
  if (stage.needs_lod) stage.bits_of_lowest_lod = bits_of(unit.lod_min - (unit.lod_dither ? kLodOne : 0));
  const bool is_reversed = unit.trilinear && unit.lod_min / kLodOne % 2 == 1;
  stage.passes_on_at_lowest_lod =
      stage.mixing == Mixing::kLodBlend && unit.lod_min % kLodOne == 0 && unit.rgb.one_minus != is_reversed;
  return stage;
}

void share_work(const TextureUnit& unit, TextureStage& stage, const TextureUnit& feeder, TextureStage& feeding) {
  if (feeding.mixing == Mixing::kUpstream) return;
  const auto lod_settings = [](const TextureUnit& of) {
    return std::tuple(of.lod_min, of.lod_max, of.lod_bias, of.lod_dither, of.shape.coordinate_level());
  };
  stage.takes_over_w = feeder.shares_w;
  stage.takes_over_coordinates = feeder.shares_w && feeder.shares_st && feeder.shape.top == unit.shape.top;
  stage.takes_over_lod = stage.takes_over_coordinates && feeding.needs_lod &&
                         (stage.sampling != Sampling::kGeneral || feeding.sampling == Sampling::kGeneral) &&
                         lod_settings(unit) == lod_settings(feeder);
  feeding.needs_step |= stage.takes_over_coordinates && stage.needs_step;
}

EarlyDepth early_depth_of(const Pipeline& p, bool tests_color) {
  if (p.stencil || p.depth == DepthSource::kNone) return EarlyDepth::kNothing;
  const bool writes = p.aux_write == AuxWrite::kDepth;
  if (writes && !tests_color) return EarlyDepth::kTestAndWrite;
  // A pixel that fails now would also fail after any that are before it in the queue have been written.
  const bool only_gets_harder = !p.compare_to_bias && p.depth_test != Compare::kNotEqual;
  return p.depth_test != Compare::kAlways && (!writes || only_gets_harder) ? EarlyDepth::kTest : EarlyDepth::kNothing;
}

std::optional<size_t> usual_blend_of(const Pipeline& p) {
  const auto* const found = std::ranges::find(kUsualBlends, p.blend);
  const bool is_plain = !p.has_alpha_buffer() && p.bits != ColorBits::k1555 &&
                        (!p.subtracts_dither || p.blend == Blend()) &&
                        (!p.is_wide() || p.alpha_blend == p.blend || p.alpha_blend == Blend());
  return found != kUsualBlends.end() && is_plain ? std::optional<size_t>(found - kUsualBlends.begin()) : std::nullopt;
}

}  // namespace

Product::Kind Product::kind(bool with_alpha) const {
  const auto is_all = [&](Packed mask) {
    return Packed{mask.rb, mask.ag | Packed::where(false, !with_alpha).ag} == Packed::where(true, true);
  };
  if (is_all(keep_first) && is_all(second_constant)) return Kind::kFirst;
  if (is_all(keep_second) && is_all(first_constant)) return Kind::kSecond;
  return is_all(keep_first) && is_all(keep_second) ? Kind::kBoth : Kind::kMasked;
}

DrawState::DrawState(const Pipeline& from, std::array<std::shared_ptr<const DecodedTexture>, kMaxTmus> textures,
                     Target target)
    : pipeline(from),
      color(pixels_of(target.color)),
      aux(pixels_of(target.aux)),
      usual_blend(usual_blend_of(from)),
      may_pack(from.tmu_count > 1),
      keys_out(from.chroma) {
  for (int tmu = 0; tmu < from.tmu_count; ++tmu) {
    tmus[tmu] = stage_of(from.tmus[tmu], tmu + 1 < from.tmu_count, std::move(textures[tmu]));
    keys_out |= from.tmus[tmu].chroma;
    may_pack &=
        tmus[tmu].mixing != Mixing::kGeneral && tmus[tmu].mixing != Mixing::kUpstream && !from.tmus[tmu].lod_dither;
    if (tmu > 0) share_work(from.tmus[tmu - 1], tmus[tmu - 1], from.tmus[tmu], tmus[tmu]);
  }
  tests_color = keys_out || from.alpha_test != Compare::kAlways;
  early_depth = early_depth_of(from, tests_color);
  sifts_depth = early_depth != EarlyDepth::kNothing && !from.stipple && !from.is_wide() && from.depth_bias == 0 &&
                !from.compare_to_bias;
  needs_alpha = from.is_wide() || usual_blend != 0 || from.alpha_test != Compare::kAlways;
  for (size_t i = 0; from.fog != FogSource::kNone && i < fog_table.size(); ++i)
    fog_table[i] = static_cast<uint16_t>(fog_step(from.fog_table, i) << 8 | from.fog_table[i]);

  const auto rgb = operands_of(from.rgb, from.rgb_other, from.rgb_local);
  const auto alpha = operands_of(from.alpha, from.alpha_other, from.alpha_local);
  const bool keys_other_than_texture = from.chroma && from.rgb_other != CombineOther::kTexture;
  if (from.formulas) {
    formulas = pack(*from.formulas);
  } else if (rgb && alpha && !from.alpha_controls_lighting && !keys_other_than_texture) {
    product_kind = product.emplace(product_of(*rgb, *alpha, from.constant)).kind(needs_alpha);
  } else {
    masks = masks_of(from.rgb, from.alpha);
  }
}

}  // namespace glidetrace
