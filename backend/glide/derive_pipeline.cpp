#include "backend/glide/derive_pipeline.h"

#include <cmath>

#include "backend/glide/canvas.h"
#include "backend/glide/derive_formulas.h"
#include "backend/glide/memory_map.h"

namespace glidetrace {
namespace {

using Factor = CombineUnit::Factor;
using Addend = CombineUnit::Addend;

enum class Channel : uint8_t { kRgb, kAlpha };

CombineUnit combine_unit(CombineFunction function, CombineFactor factor, bool invert, Channel channel) {
  using enum CombineFunction;
  CombineUnit unit{.invert = invert};
  unit.use_other = function >= kScaleOther && function <= kScaleOtherMinusLocalAddLocalAlpha;
  unit.subtract_local = function >= kScaleOtherMinusLocal;
  if (function == kLocal || function == kScaleOtherAddLocal || function == kBlend || function == kBlendLocal) {
    unit.addend = Addend::kLocal;
  } else if (function != kZero && function != kScaleOther && function != kScaleOtherMinusLocal) {
    unit.addend = channel == Channel::kAlpha ? Addend::kLocal : Addend::kLocalAlpha;
  }
  if (!unit.use_other && !unit.subtract_local) return unit;

  constexpr uint8_t kOneMinusBit = 8;
  const auto selected = static_cast<Factor>(static_cast<uint8_t>(factor) % kOneMinusBit);
  unit.one_minus = (static_cast<uint8_t>(factor) & kOneMinusBit) != 0;
  unit.factor = selected <= Factor::kTextureRgb ? selected : Factor::kZero;
  if (channel == Channel::kAlpha && unit.factor == Factor::kLocalAlpha) unit.factor = Factor::kLocal;
  return unit;
}

ColorRange range_between(Color a, Color b) {
  return {{std::min(a.r, b.r), std::min(a.g, b.g), std::min(a.b, b.b), 0},
          {std::max(a.r, b.r), std::max(a.g, b.g), std::max(a.b, b.b), 255}};
}

// The low `bits` of a number that is cut toward zero, as a register holds them.
int register_field(float value, int bits) {
  return std::fabs(value) < 1e9F ? static_cast<int>(value) & ((1 << bits) - 1) : 0;
}

int sign_extend_6(int value) { return ((value & 63) ^ 32) - 32; }

// The levels that a TMU draws on. Blending between levels takes the even ones from one TMU or pass, and the odd ones
// from another; a TMU that holds both learns its part from the factor that it, or the TMU it feeds, blends by.
LevelMask levels_in_use(const GlideState& state, int index) {
  const TmuState& tmu = state.tmus[index];
  if (!tmu.grTexMipMapMode.lod_blend || tmu.source.levels != LevelMask::kBoth) return tmu.source.levels;
  const auto& extended = tmu.grTexColorCombineExt;
  if (tmu.extends_rgb && extended.c == CombineSource::kLodFraction)
    return extended.c_invert ? LevelMask::kOdd : LevelMask::kEven;
  if (!tmu.extends_rgb && tmu.grTexCombine.rgb_factor == CombineFactor::kLodFraction) return LevelMask::kEven;
  if (!tmu.extends_rgb && tmu.grTexCombine.rgb_factor == CombineFactor::kOneMinusLodFraction) return LevelMask::kOdd;
  if (index == 0 || !state.tmus[index - 1].grTexMipMapMode.lod_blend) return LevelMask::kBoth;
  const LevelMask fed = levels_in_use(state, index - 1);
  return fed == LevelMask::kBoth ? fed : fed == LevelMask::kEven ? LevelMask::kOdd : LevelMask::kEven;
}

void place_levels(TextureUnit& unit, const TmuState& tmu, LevelMask in_use, TexturePacking packing, uint32_t origin) {
  const TextureSource& source = tmu.source;
  const int small = tmu.grTexMipMapMode.mode == MipmapMode::kDisable ? source.shape.large : source.shape.small;
  unit.shape = source.shape;
  unit.lod_min = source.shape.large * kLodOne;
  unit.lod_max = small * kLodOne;
  const uint32_t base = source.base(packing);
  for (int level = source.shape.large; level <= source.shape.small; ++level) {
    const int own_base = tmu.grTexMultibase.enable ? source.shape.base_of(level) : 0;
    unit.level_address[level] =
        origin + (own_base > 0 ? tmu.lower_bases[own_base - 1] : base) + source.offset(level, packing);
    const int neighbour = level < source.shape.small ? level + 1 : std::max<int>(level - 1, source.shape.large);
    unit.level_for_lod[level] = static_cast<uint8_t>(holds_level(in_use, level) ? level : neighbour);
  }
}

TextureUnit texture_unit(const Machine& machine, const GlideState& state, int index) {
  const TmuState& tmu = state.tmus[index];
  TextureUnit unit;
  const auto& combine = tmu.grTexCombine;
  unit.rgb = combine_unit(combine.rgb_function, combine.rgb_factor, combine.rgb_invert, Channel::kRgb);
  unit.alpha = combine_unit(combine.alpha_function, combine.alpha_factor, combine.alpha_invert, Channel::kAlpha);
  const bool needs_lod = std::max(unit.rgb.factor, unit.alpha.factor) >= Factor::kTextureAlpha;
  unit.samples = unit.rgb.reads_local() || unit.alpha.reads_local() || needs_lod;
  if (tmu.extends_rgb || tmu.extends_alpha) {
    const Formulas& formulas = unit.formulas.emplace(tmu_formulas(tmu, unit, machine.window.color_format));
    unit.rgb = unit.alpha = {.addend = Addend::kLocal};
    unit.samples = formulas.reads(Formula::Input::kTexel) || formulas.reads_lod();
  }
  if (!unit.samples) return unit;

  unit.bank = bank_of(machine.board, index);
  place_levels(unit, tmu, levels_in_use(state, index), machine.board.packing, texture_origin(machine, state, index));
  unit.second_ncc = tmu.second_ncc && uses_ncc(unit.shape.format);
  unit.lod_bias = sign_extend_6(lod_bias_register(tmu.grTexLodBiasValue.bias)) * (kLodOne / 4);
  unit.trilinear = tmu.grTexMipMapMode.lod_blend;
  unit.lod_dither = tmu.grTexMipMapMode.mode == MipmapMode::kNearestDither && state.allow_mipmap_dither &&
                    !tmu.grTexMipMapMode.lod_blend;
  unit.detail_bias = sign_extend_6(tmu.grTexDetailControl.lod_bias) * kLodOne;
  unit.detail_scale = tmu.grTexDetailControl.scale & 7;
  unit.detail_max = register_field(tmu.grTexDetailControl.maximum * 255, 8);
  unit.minify = tmu.grTexFilterMode.minify == Filter::kBilinear ? Filter::kBilinear : Filter::kPoint;
  unit.magnify = tmu.grTexFilterMode.magnify == Filter::kBilinear ? Filter::kBilinear : Filter::kPoint;
  unit.weight_mask = machine.board.chip == Chip::kVoodoo1 ? 0xF0 : 0xFF;
  unit.clamp_s = tmu.grTexClampMode.s;
  unit.clamp_t = tmu.grTexClampMode.t;
  unit.chroma = tmu.grTexChromaModeExt.mode;
  const ColorFormat format = machine.window.color_format;
  unit.chroma_range = range_between(unpack_color(tmu.grTexChromaRangeExt.color0, format),
                                    unpack_color(tmu.grTexChromaRangeExt.color1, format));
  return unit;
}

// Returns whether it needs the TMUs.
bool derive_combine(Pipeline& p, const Machine& machine, const GlideState& state) {
  if (state.extends_combine) {
    const Formulas& formulas = p.formulas.emplace(pixel_formulas(state, machine.window.color_format));
    return formulas.reads(Formula::Input::kTexel) || (p.chroma && formulas.rgb.a.input == Formula::Input::kTexel);
  }
  const auto& rgb = state.grColorCombine;
  const auto& alpha = state.grAlphaCombine;
  p.rgb = combine_unit(rgb.function, rgb.factor, rgb.invert, Channel::kRgb);
  p.alpha = combine_unit(alpha.function, alpha.factor, alpha.invert, Channel::kAlpha);
  if (p.alpha.factor == Factor::kTextureRgb) p.alpha.factor = Factor::kZero;
  p.alpha_controls_lighting = state.grAlphaControlsITRGBLighting.enable && p.rgb.reads_local();
  p.constant = unpack_color(state.grConstantColorValue.color, machine.window.color_format);

  if (p.rgb.reads_local() && rgb.local != CombineLocal::kConstant) p.rgb_local = CombineLocal::kIterated;
  if (p.rgb.use_other || p.chroma) p.rgb_other = std::min(rgb.other, CombineOther::kConstant);
  if (p.alpha.reads_local() || p.rgb.addend == Addend::kLocalAlpha || p.rgb.factor == Factor::kLocalAlpha) {
    p.alpha_local = std::min(alpha.local, CombineLocal::kDepth);
  }
  if (p.alpha.reads_other() || p.rgb.factor == Factor::kOtherAlpha) {
    p.alpha_other = std::min(alpha.other, CombineOther::kConstant);
  }

  return p.rgb_other == CombineOther::kTexture || p.alpha_other == CombineOther::kTexture ||
         std::max(p.rgb.factor, p.alpha.factor) >= Factor::kTextureAlpha ||
         (p.alpha_controls_lighting && (rgb.other == CombineOther::kTexture || alpha.other == CombineOther::kTexture));
}

void derive_tmus(Pipeline& p, const Machine& machine, const GlideState& state) {
  for (bool textured = true; textured && p.tmu_count < machine.board.tmu_count; ++p.tmu_count) {
    const TextureUnit& unit = p.tmus[p.tmu_count] = texture_unit(machine, state, p.tmu_count);
    textured = unit.formulas ? unit.formulas->reads(Formula::Input::kUpstream)
                             : unit.rgb.reads_other() || unit.alpha.reads_other();
  }
}

void derive_depth(Pipeline& p, const GlideState& state) {
  if (state.stencil && p.is_wide()) {
    const auto [function, reference, mask] = state.grStencilFuncExt;
    const auto [fail, depth_fail, pass] = state.grStencilOpExt;
    p.stencil = {
        std::min(function, Compare::kAlways), reference, mask, state.grStencilMaskExt.mask, fail, depth_fail, pass};
  }
  const DepthMode mode = state.grDepthBufferMode.mode;
  if (mode == DepthMode::kDisable) return;
  p.depth = mode == DepthMode::kW || mode == DepthMode::kWCompareToBias ? DepthSource::kW : DepthSource::kZ;
  p.depth_test = std::min(state.grDepthBufferFunction.function, Compare::kAlways);
  p.compare_to_bias = mode >= DepthMode::kZCompareToBias;
  p.depth_bias = state.grDepthBiasLevel.level;
  if (state.grDepthMask.enable) p.aux_write = AuxWrite::kDepth;
}

void derive_fog(Pipeline& p, const Machine& machine, const GlideState& state) {
  using enum FogSource;
  constexpr std::array kGlide2Sources = {kNone, kAlpha, kTableOnW, kZ, kNone};
  constexpr std::array kGlide3Sources = {kNone, kTableOnCoordinate, kTableOnW, kZ, kAlpha};
  const uint32_t source = state.grFogMode.mode & kFogSourceMask;
  if (source < kGlide3Sources.size()) p.fog = (machine.api == Api::kGlide2 ? kGlide2Sources : kGlide3Sources)[source];
  if (p.fog == kNone) return;
  p.fog_adds_color = (state.grFogMode.mode & kFogAdd2) == 0;
  p.fog_keeps_pixel = (state.grFogMode.mode & kFogMult2) == 0;
  p.fog_dither = machine.board.chip != Chip::kVoodoo1;
  p.fog_color = unpack_color(state.grFogColorValue.color, machine.window.color_format);
  p.fog_table = machine.fog_table;
}

BlendFactor known_factor(BlendFactor factor) {
  return factor <= BlendFactor::kOneMinusSameColor || factor == BlendFactor::kSaturateOrPrefog ? factor
                                                                                               : BlendFactor::kZero;
}

void derive_blend(Pipeline& p, const GlideState& state) {
  const auto& factors = state.grAlphaBlendFunction;
  const auto& extended = state.grAlphaBlendFunctionExt;
  const auto known = [](BlendOperation operation) { return std::min(operation, BlendOperation::kReverseSubtract); };
  p.blend = {known_factor(factors.rgb_source), known_factor(factors.rgb_destination), known(extended.rgb_operation)};
  if (p.bits == ColorBits::k565 && !p.has_alpha_buffer()) return;
  // For alpha the chip has the factors zero and one and, with 32 bits, those of alpha. The driver replaces the others.
  const auto for_alpha = [&](BlendFactor factor, BlendFactor otherwise) {
    const bool is_of_alpha = factor <= BlendFactor::kOneMinusDestinationAlpha && static_cast<int>(factor) % 2 == 1;
    return factor == BlendFactor::kZero || factor == BlendFactor::kOne || (is_of_alpha && p.is_wide()) ? factor
                                                                                                       : otherwise;
  };
  p.alpha_blend = {for_alpha(factors.alpha_source, BlendFactor::kOne),
                   for_alpha(factors.alpha_destination, BlendFactor::kZero), known(extended.alpha_operation)};
}

// From the Voodoo2 on, most drivers answer both modes alike.
void derive_dither(Pipeline& p, const Machine& machine, DitherMode asked) {
  const Board& board = machine.board;
  if (asked == DitherMode::kDisable || p.is_wide()) return;
  const bool has_both = board.chip == Chip::kVoodoo1 || (board.has_one_pool() && machine.api == Api::kGlide2);
  const bool has_4x4 = has_both ? asked == DitherMode::k4x4 : board.subtracts_dither;
  p.dither = has_4x4 ? DitherMode::k4x4 : DitherMode::k2x2;
  p.subtracts_dither = has_4x4 && (board.subtracts_dither || board.has_one_pool()) && p.blend != Blend();
}

void derive_output(Pipeline& p, const Machine& machine, const GlideState& state) {
  if (state.grColorMask.alpha && p.depth == DepthSource::kNone && !p.is_wide()) p.aux_write = AuxWrite::kAlpha;
  derive_blend(p, state);
  derive_dither(p, machine, state.grDitherMode.mode);
  p.writes_color = state.grColorMask.rgb;
  if (const auto [red, green, blue, alpha] = state.grColorMaskExt; p.is_wide())
    p.color_mask = Color{red ? 255 : 0, green ? 255 : 0, blue ? 255 : 0, alpha ? 255 : 0}.argb();
}

void derive_targets(Pipeline& p, const Machine& machine, const GlideState& state) {
  const std::optional<Canvas> color = find_canvas(machine, state, BufferName::kTexture);
  const std::optional<Canvas> aux = find_canvas(machine, state, BufferName::kTextureAux);
  p.target = color                                               ? BufferName::kTexture
             : state.grRenderBuffer.buffer == BufferName::kFront ? BufferName::kFront
                                                                 : BufferName::kBack;
  p.aux_target = aux ? BufferName::kTextureAux : BufferName::kAux;
  if (!color && !(aux && p.uses_aux())) p.samples = machine.buffers.format().samples;
  if (p.samples > 1) p.sample_mask = state.grTBufferWriteMaskExt.samples;

  const auto bounded = [](uint32_t side) { return static_cast<int>(std::min<uint32_t>(side, kMaxScreenSide)); };
  const auto [left, top, right, bottom] = state.grClipWindow;
  const Size size = color ? color->size : machine.buffers.size();
  p.screen_height = size.height;
  p.upside_down = state.grSstOrigin.origin == Origin::kLowerLeft;
  p.clip = Rect{bounded(left), bounded(top), bounded(right), bounded(bottom)} & Rect{0, 0, size.width, size.height};
  if (p.upside_down) p.clip = p.clip.upside_down(p.screen_height);
  if (const Size own = aux ? aux->size : machine.buffers.size(); p.uses_aux() && own != size)
    p.clip = p.clip & Rect{0, 0, own.width, own.height};
}

}  // namespace

int lod_bias_register(float bias) { return register_field((bias + 0.125F) * 4, 6); }

Pipeline derive_pipeline(const Machine& machine, const GlideState& state) {
  Pipeline p;
  p.stipple = state.grStippleMode.mode != StippleMode::kDisable;
  p.bits = machine.buffers.format().bits;
  p.stipple_rotates = state.grStippleMode.mode == StippleMode::kRotate;
  // It is the register itself that turns.
  p.stipple_pattern = std::rotl(state.grStipplePattern.pattern, p.stipple_rotates ? 0 : machine.stipple_turns);
  p.chroma = state.grChromakeyMode.mode || state.grChromaRangeModeExt.mode;
  const Color key = unpack_color(state.grChromakeyValue.color, machine.window.color_format);
  p.chroma_range = range_between(key, state.grChromaRangeModeExt.mode
                                          ? unpack_color(state.grChromaRangeExt.color1, machine.window.color_format)
                                          : key);
  p.alpha_test = std::min(state.grAlphaTestFunction.function, Compare::kAlways);
  p.alpha_reference = state.grAlphaTestReferenceValue.value;
  derive_depth(p, state);
  if (derive_combine(p, machine, state)) derive_tmus(p, machine, state);
  derive_fog(p, machine, state);
  derive_output(p, machine, state);
  derive_targets(p, machine, state);

  p.iterates_rgb =
      p.rgb_local == CombineLocal::kIterated || p.rgb_other == CombineOther::kIterated || p.alpha_controls_lighting;
  p.iterates_alpha = p.alpha_local == CombineLocal::kIterated || p.alpha_other == CombineOther::kIterated ||
                     p.fog == FogSource::kAlpha;
  const auto follow = [&](const std::optional<Formulas>& formulas) {
    p.iterates_rgb |= formulas && formulas->reads_rgb(Formula::Input::kIterated);
    p.iterates_alpha |= formulas && formulas->reads_alpha(Formula::Input::kIterated);
  };
  follow(p.formulas);
  for (const TextureUnit& unit : p.tmus) follow(unit.formulas);
  if (p.chroma && p.formulas && p.formulas->rgb.a.input == Formula::Input::kIterated)
    (p.formulas->rgb.a.takes_alpha ? p.iterates_alpha : p.iterates_rgb) = true;
  p.iterates_z = p.depth == DepthSource::kZ || p.shades_by_z();
  p.iterates_w = p.depth == DepthSource::kW || p.fog == FogSource::kTableOnW;
  return p;
}

}  // namespace glidetrace
