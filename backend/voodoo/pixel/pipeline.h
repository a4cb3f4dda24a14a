// The state of the pixel pipeline as the chip sees it, with all that has no effect left at its default.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "backend/rect.h"
#include "backend/voodoo/pixel/formula.h"
#include "backend/voodoo/pixel/packed_color.h"
#include "backend/voodoo/pixel/stencil.h"
#include "format/glide/texture_shape.h"

namespace glidetrace {

// clamp((other - local) * factor + addend), inverted or not. Each of the terms may be left out.
struct CombineUnit {
  // In a TMU, the last two are the detail factor and the LOD's fraction.
  enum class Factor : uint8_t { kZero, kLocal, kOtherAlpha, kLocalAlpha, kTextureAlpha, kTextureRgb };
  enum class Addend : uint8_t { kNone, kLocal, kLocalAlpha };

  bool use_other = false;
  bool subtract_local = false;
  Factor factor = Factor::kZero;
  bool one_minus = false;
  Addend addend = Addend::kNone;
  bool invert = false;

  constexpr bool reads_other() const { return use_other || factor == Factor::kOtherAlpha; }
  constexpr bool reads_local() const {
    return subtract_local || addend != Addend::kNone || factor == Factor::kLocal || factor == Factor::kLocalAlpha;
  }
  bool operator==(const CombineUnit&) const = default;
};

// Inclusive, and blind to alpha.
struct ColorRange {
  Color low;
  Color high;
};

constexpr int kLodOne = 256;  // LODs have 8 fraction bits

struct TextureUnit {
  CombineUnit rgb;
  CombineUnit alpha;
  std::optional<Formulas> formulas;  // these come after the two above, which then pass the texel on
  bool samples = false;              // false if it only passes on what the next TMU gives it
  // Whether corners bring it the same values as the TMU that it feeds, which samples too. For the first, the W is that
  // of depth and fog. Saying so only saves work.
  bool shares_w = false;
  bool shares_st = false;

  int bank = 0;  // the TMU whose memory it reads
  TextureShape shape;
  bool second_ncc = false;
  std::array<uint32_t, kLevels> level_address{};
  std::array<uint8_t, kLevels> level_for_lod{};  // differs from the LOD where the TMU holds every other level

  int lod_min = 0;
  int lod_max = 0;
  int lod_bias = 0;
  bool lod_dither = false;
  bool trilinear = false;
  int detail_bias = 0;
  int detail_scale = 0;
  int detail_max = 0;

  Filter minify = Filter::kPoint;
  Filter magnify = Filter::kPoint;
  int weight_mask = 0xFF;  // the bits of a bilinear weight that the chip has
  ClampMode clamp_s = ClampMode::kWrap;
  ClampMode clamp_t = ClampMode::kWrap;

  bool chroma = false;
  ColorRange chroma_range;
};

enum class DepthSource : uint8_t { kNone, kZ, kW };
enum class FogSource : uint8_t { kNone, kTableOnW, kTableOnCoordinate, kAlpha, kZ };
enum class AuxWrite : uint8_t { kNone, kDepth, kAlpha };

// source * source factor, and destination * destination factor, under an operation.
struct Blend {
  BlendFactor source = BlendFactor::kOne;
  BlendFactor destination = BlendFactor::kZero;
  BlendOperation operation = BlendOperation::kAdd;

  bool operator==(const Blend&) const = default;
};

struct Pipeline {
  Rect clip;
  int screen_height = 0;
  bool upside_down = false;  // y counts up from the bottom
  BufferName target = BufferName::kBack;
  BufferName aux_target = BufferName::kAux;
  ColorBits bits = ColorBits::k565;
  int samples = 1;
  uint32_t sample_mask = 1;  // of those that are drawn

  bool iterates_rgb = false;
  bool iterates_alpha = false;
  bool iterates_z = false;
  bool iterates_w = false;

  bool stipple = false;
  uint32_t stipple_pattern = 0;
  bool stipple_rotates = false;
  // For one triangle, if it does: by row of the screen, how far it would have turned at column 0.
  std::shared_ptr<const std::vector<uint8_t>> stipple_turns;

  DepthSource depth = DepthSource::kNone;
  Compare depth_test = Compare::kAlways;
  bool compare_to_bias = false;
  int depth_bias = 0;
  std::optional<Stencil> stencil;  // with it, depth is tested after the colour

  int tmu_count = 0;  // those that have a say, from TMU 0 on
  std::array<TextureUnit, kMaxTmus> tmus;

  CombineUnit rgb;
  CombineUnit alpha;
  CombineLocal rgb_local = CombineLocal::kConstant;
  CombineOther rgb_other = CombineOther::kConstant;
  CombineLocal alpha_local = CombineLocal::kConstant;
  CombineOther alpha_other = CombineOther::kConstant;
  bool alpha_controls_lighting = false;
  Color constant;
  std::optional<Formulas> formulas;  // in place of all of those

  bool chroma = false;
  ColorRange chroma_range;
  Compare alpha_test = Compare::kAlways;
  int alpha_reference = 0;

  FogSource fog = FogSource::kNone;
  bool fog_adds_color = false;
  bool fog_keeps_pixel = false;
  bool fog_dither = false;
  Color fog_color;
  std::array<uint8_t, kFogTableSize> fog_table{};

  Blend blend;
  Blend alpha_blend;

  DitherMode dither = DitherMode::kDisable;
  bool subtracts_dither = false;
  bool writes_color = true;
  uint32_t color_mask = 0xFFFFFFFF;  // of 32-bit pixels
  AuxWrite aux_write = AuxWrite::kNone;

  bool is_wide() const { return bits == ColorBits::k8888; }
  int farthest() const { return is_wide() ? kWideDepthMask : 0xFFFF; }
  // Whether the auxiliary buffer has the destination's alpha.
  bool has_alpha_buffer() const { return aux_write == AuxWrite::kAlpha; }
  bool uses_aux() const { return depth != DepthSource::kNone || aux_write != AuxWrite::kNone || stencil.has_value(); }
  // Whether the top 16 bits of Z are taken for alpha or fog.
  bool shades_by_z() const { return alpha_local == CombineLocal::kDepth || fog == FogSource::kZ; }
  // The y that the title knows a row by, which is the one that dithering and stippling go by.
  int window_y(int row) const { return upside_down ? screen_height - 1 - row : row; }
};

}  // namespace glidetrace
