#include "backend/voodoo/raster/fast/draw_state.h"

#include <algorithm>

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

TextureStage stage_of(const TextureUnit& unit, std::shared_ptr<const DecodedTexture> texture) {
  TextureStage stage{.texture = std::move(texture), .masks = masks_of(unit.rgb, unit.alpha)};
  std::copy(unit.level_for_lod.begin(), unit.level_for_lod.end(), stage.level_for_lod.begin());
  const auto rgb = operands_of(unit.rgb);
  const auto alpha = operands_of(unit.alpha);
  bool plain = rgb && alpha && unit.samples && unit.minify == unit.magnify && !unit.trilinear && !unit.chroma &&
               !unit.lod_dither && unit.lod_bias < kLodOne && unit.clamp_s != ClampMode::kMirror &&
               unit.clamp_t != ClampMode::kMirror;
  for (int level = unit.lod_min / kLodOne; level <= unit.lod_max / kLodOne; ++level)
    plain &= unit.level_for_lod[level] == level;
  if (unit.formulas) {
    stage.formulas = pack(*unit.formulas);
    plain &= !unit.formulas->reads_lod();
  }
  if (plain) {
    stage.key = {unit.lod_min == unit.lod_max ? Sampling::kOneLevel : Sampling::kMipmaps, unit.minify};
    stage.product = product_of(*rgb, *alpha, {});
    stage.bits_of_level_0 = bits_of_level_0(unit.lod_bias) - (2 * unit.shape.coordinate_level() << 23);
  }
  return stage;
}

Blending blending_of(const Pipeline& p) {
  constexpr Blend kUsual{BlendFactor::kSourceAlpha, BlendFactor::kOneMinusSourceAlpha};
  if (p.has_alpha_buffer() || p.bits == ColorBits::k1555) return Blending::kGeneral;
  if (p.blend == Blend() && p.alpha_blend == Blend()) return Blending::kNone;
  const bool is_usual = p.blend == kUsual && (p.alpha_blend == kUsual || p.alpha_blend == Blend());
  return is_usual && !p.subtracts_dither ? Blending::kSourceAlpha : Blending::kGeneral;
}

}  // namespace

DrawState::DrawState(const Pipeline& from, std::array<std::shared_ptr<const DecodedTexture>, kMaxTmus> textures,
                     Target target)
    : pipeline(from),
      color(pixels_of(target.color)),
      aux(pixels_of(target.aux)),
      key{false, from.tmu_count > 0, from.fog != FogSource::kNone, from.is_wide(), blending_of(from)},
      masks(masks_of(from.rgb, from.alpha)),
      tests_color(from.chroma || from.alpha_test != Compare::kAlways) {
  for (int tmu = 0; tmu < from.tmu_count; ++tmu) {
    tmus[tmu] = stage_of(from.tmus[tmu], std::move(textures[tmu]));
    tests_color |= from.tmus[tmu].chroma;
  }
  if (from.formulas) formulas = pack(*from.formulas);
  combines_early = from.formulas || tests_depth_late();
  if (combines_early) {
    constexpr Operands kTexture{Operand::kVarying, Operand::kOne};
    key.product = key.textured = true;
    product = product_of(kTexture, kTexture, {});
    return;
  }
  const auto rgb = operands_of(from.rgb, from.rgb_other, from.rgb_local);
  const auto alpha = operands_of(from.alpha, from.alpha_other, from.alpha_local);
  key.product = rgb && alpha && !from.alpha_controls_lighting;
  if (key.product) product = product_of(*rgb, *alpha, from.constant);
}

}  // namespace glidetrace
