#include "backend/glide/derive_pipeline.h"

#include <cmath>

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
  if (tmu.grTexCombine.rgb_factor == CombineFactor::kLodFraction) return LevelMask::kEven;
  if (tmu.grTexCombine.rgb_factor == CombineFactor::kOneMinusLodFraction) return LevelMask::kOdd;
  if (index == 0 || !state.tmus[index - 1].grTexMipMapMode.lod_blend) return LevelMask::kBoth;
  const LevelMask fed = levels_in_use(state, index - 1);
  return fed == LevelMask::kBoth ? fed : fed == LevelMask::kEven ? LevelMask::kOdd : LevelMask::kEven;
}

void place_levels(TextureUnit& unit, const TmuState& tmu, LevelMask in_use, TexturePacking packing) {
  const TextureSource& source = tmu.source;
  const int small = tmu.grTexMipMapMode.mode == MipmapMode::kDisable ? source.shape.large : source.shape.small;
  unit.shape = source.shape;
  unit.lod_min = source.shape.large * kLodOne;
  unit.lod_max = small * kLodOne;
  const uint32_t base = source.base(packing);
  for (int level = source.shape.large; level <= source.shape.small; ++level) {
    const bool own_base = tmu.grTexMultibase.enable && level > 0;
    unit.level_address[level] =
        (own_base ? tmu.lower_bases[std::min(level, 3) - 1] : base) + source.offset(level, packing);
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
  if (!unit.samples) return unit;

  place_levels(unit, tmu, levels_in_use(state, index), machine.board.packing);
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

void derive_combine(Pipeline& p, const Machine& machine, const GlideState& state) {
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

  bool textured =
      p.rgb_other == CombineOther::kTexture || p.alpha_other == CombineOther::kTexture ||
      std::max(p.rgb.factor, p.alpha.factor) >= Factor::kTextureAlpha ||
      (p.alpha_controls_lighting && (rgb.other == CombineOther::kTexture || alpha.other == CombineOther::kTexture));
  for (; textured && p.tmu_count < machine.board.tmu_count; ++p.tmu_count) {
    const TextureUnit& unit = p.tmus[p.tmu_count] = texture_unit(machine, state, p.tmu_count);
    textured = unit.rgb.reads_other() || unit.alpha.reads_other();
  }
}

void derive_depth(Pipeline& p, const GlideState& state) {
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
  p.fog_dither = machine.board.chip == Chip::kVoodoo2;
  p.fog_color = unpack_color(state.grFogColorValue.color, machine.window.color_format);
  p.fog_table = machine.fog_table;
}

BlendFactor known_factor(BlendFactor factor) {
  return factor <= BlendFactor::kOneMinusDestinationAlpha || factor == BlendFactor::kSaturateOrPrefog
             ? factor
             : BlendFactor::kZero;
}

void derive_output(Pipeline& p, const Machine& machine, const GlideState& state) {
  p.source_factor = known_factor(state.grAlphaBlendFunction.rgb_source);
  p.destination_factor = known_factor(state.grAlphaBlendFunction.rgb_destination);
  p.has_destination_alpha = state.grColorMask.alpha && p.depth == DepthSource::kNone;
  if (p.has_destination_alpha) {
    p.aux_write = AuxWrite::kAlpha;
    // For alpha the chip has only the factors zero and one.
    p.keeps_source_alpha = state.grAlphaBlendFunction.alpha_source != BlendFactor::kZero;
    p.keeps_destination_alpha = state.grAlphaBlendFunction.alpha_destination == BlendFactor::kOne;
  }
  // The Voodoo2's driver answers both dither modes with the 2x2 pattern.
  if (state.grDitherMode.mode != DitherMode::kDisable) {
    p.dither = machine.board.chip == Chip::kVoodoo1 && state.grDitherMode.mode == DitherMode::k4x4 ? DitherMode::k4x4
                                                                                                   : DitherMode::k2x2;
  }
  p.writes_color = state.grColorMask.rgb;
  p.target = state.grRenderBuffer.buffer == BufferName::kFront ? BufferName::kFront : BufferName::kBack;

  const auto bounded = [](uint32_t side) { return static_cast<int>(std::min<uint32_t>(side, kMaxScreenSide)); };
  const auto [left, top, right, bottom] = state.grClipWindow;
  p.screen_height = machine.buffers.size().height;
  p.upside_down = state.grSstOrigin.origin == Origin::kLowerLeft;
  p.clip = Rect{bounded(left), bounded(top), bounded(right), bounded(bottom)} & machine.buffers.bounds();
  if (p.upside_down) p.clip = p.clip.upside_down(p.screen_height);
}

}  // namespace

int lod_bias_register(float bias) { return register_field((bias + 0.125F) * 4, 6); }

Pipeline derive_pipeline(const Machine& machine, const GlideState& state) {
  Pipeline p;
  p.stipple = state.grStippleMode.mode != StippleMode::kDisable;
  p.stipple_pattern = state.grStipplePattern.pattern;
  p.chroma = state.grChromakeyMode.mode || state.grChromaRangeModeExt.mode;
  const Color key = unpack_color(state.grChromakeyValue.color, machine.window.color_format);
  p.chroma_range = range_between(key, state.grChromaRangeModeExt.mode
                                          ? unpack_color(state.grChromaRangeExt.color1, machine.window.color_format)
                                          : key);
  p.alpha_test = std::min(state.grAlphaTestFunction.function, Compare::kAlways);
  p.alpha_reference = state.grAlphaTestReferenceValue.value;
  derive_depth(p, state);
  derive_combine(p, machine, state);
  derive_fog(p, machine, state);
  derive_output(p, machine, state);

  p.iterates_rgb =
      p.rgb_local == CombineLocal::kIterated || p.rgb_other == CombineOther::kIterated || p.alpha_controls_lighting;
  p.iterates_alpha = p.alpha_local == CombineLocal::kIterated || p.alpha_other == CombineOther::kIterated ||
                     p.fog == FogSource::kAlpha;
  p.iterates_z = p.depth == DepthSource::kZ || p.alpha_local == CombineLocal::kDepth || p.fog == FogSource::kZ;
  p.iterates_w = p.depth == DepthSource::kW || p.fog == FogSource::kTableOnW;
  return p;
}

}  // namespace glidetrace
