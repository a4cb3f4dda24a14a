#include "format/glide/symbols.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "format/base/text.h"
#include "format/glide/constants.h"
#include "format/glide/video_modes.h"

namespace glidetrace {
namespace {

using Symbols = std::vector<Symbol>;

// `names` are separated by spaces and count up from 0. "NAME=n" restarts the count at n.
Symbols list(std::string_view prefix, std::string_view names) {
  Symbols result;
  uint32_t value = 0;
  for (const std::string_view word : split(names, " ")) {
    const size_t equals = word.find('=');
    if (equals != std::string_view::npos) value = std::stoi(std::string(word.substr(equals + 1)), nullptr, 0);
    result.push_back({value++, fmt::format("{}{}", prefix, word.substr(0, equals))});
  }
  return result;
}

Symbols fog_modes(Api api) {
  const Symbols sources =
      list("GR_FOG_", api == Api::kGlide2 ? "DISABLE WITH_ITERATED_ALPHA WITH_TABLE WITH_ITERATED_Z"
                                          : "DISABLE WITH_TABLE_ON_FOGCOORD_EXT WITH_TABLE_ON_Q WITH_ITERATED_Z "
                                            "WITH_ITERATED_ALPHA_EXT");
  Symbols result;
  for (const auto& [value, name] : sources) {
    result.push_back({value, name});
    result.push_back({value | kFogMult2, name + " | GR_FOG_MULT2"});
    result.push_back({value | kFogAdd2, name + " | GR_FOG_ADD2"});
    result.push_back({value | kFogMult2 | kFogAdd2, name + " | GR_FOG_MULT2 | GR_FOG_ADD2"});
  }
  return result;
}

Symbols lock_types() {
  Symbols result;
  for (const auto& [value, name] : list("GR_LFB_", "READ_ONLY WRITE_ONLY")) {
    result.push_back({value, name});
    result.push_back({value | kLockNoIdle, name + " | GR_LFB_NOIDLE"});
  }
  return result;
}

Symbols resolutions() {
  Symbols result;
  for (const Size size : kResolutions) {
    result.push_back({uint32_t(result.size()), fmt::format("GR_RESOLUTION_{}x{}", size.width, size.height)});
  }
  result.push_back({0xFF, "GR_RESOLUTION_NONE"});
  return result;
}

Symbols refresh_rates() {
  Symbols result;
  for (const int rate : kRefreshRates)
    result.push_back({uint32_t(result.size()), fmt::format("GR_REFRESH_{}Hz", rate)});
  result.push_back({0xFF, "GR_REFRESH_NONE"});
  return result;
}

Symbols spell(Api api, Type type) {
  const bool two = api == Api::kGlide2;
  const auto extended = [&](std::string_view both, std::string_view only_three) {
    return two ? std::string(both) : fmt::format("{} {}", both, only_three);
  };
  constexpr std::string_view kSameColor = "SAME_COLOR_EXT=8 ONE_MINUS_SAME_COLOR_EXT";
  switch (type) {
    case Type::kAlphaSource:
      return list("GR_ALPHASOURCE_", "CC_ALPHA ITERATED_ALPHA TEXTURE_ALPHA TEXTURE_ALPHA_TIMES_ITERATED_ALPHA");
    case Type::kAspect:
      return two ? list("GR_ASPECT_", "8x1 4x1 2x1 1x1 1x2 1x4 1x8")
                 : list("GR_ASPECT_LOG2_", "1x8=-3 1x4 1x2 1x1 2x1 4x1 8x1");
    case Type::kBaseRange:
      return list("GR_TEXBASE_", two ? "256 128 64 32_TO_1" : "32_TO_1 64 128 256 256_TO_1 512 1024 2048");
    case Type::kBlendOperation: return list("GR_BLEND_OP_", "ADD SUB REVSUB");
    case Type::kBuffer:
      return list("GR_BUFFER_", extended("FRONTBUFFER BACKBUFFER AUXBUFFER DEPTHBUFFER ALPHABUFFER TRIPLEBUFFER",
                                         "TEXTUREBUFFER_EXT TEXTUREAUXBUFFER_EXT"));
    case Type::kCapability:
      return list("GR_",
                  "AA_ORDERED=1 ALLOW_MIPMAP_DITHER PASSTHRU SHAMELESS_PLUG VIDEO_SMOOTHING TEXTURE_UMA_EXT "
                  "STENCIL_MODE_EXT OPENGL_MODE_EXT MULTIRENDERING_EXT");
    case Type::kChromaRangeMode: return list("GR_CHROMARANGE_", "DISABLE_EXT ENABLE_EXT");
    case Type::kChromakeyMode: return list("GR_CHROMAKEY_", "DISABLE ENABLE");
    case Type::kClampMode: return list("GR_TEXTURECLAMP_", two ? "WRAP CLAMP" : "WRAP CLAMP MIRROR_EXT");
    case Type::kColorCombineShortcut:
      return list("GR_COLORCOMBINE_",
                  "ZERO CCRGB ITRGB ITRGB_DELTA0 DECAL_TEXTURE TEXTURE_TIMES_CCRGB TEXTURE_TIMES_ITRGB "
                  "TEXTURE_TIMES_ITRGB_DELTA0 TEXTURE_TIMES_ITRGB_ADD_ALPHA TEXTURE_TIMES_ALPHA "
                  "TEXTURE_TIMES_ALPHA_ADD_ITRGB TEXTURE_ADD_ITRGB TEXTURE_SUB_ITRGB CCRGB_BLEND_ITRGB_ON_TEXALPHA "
                  "DIFF_SPEC_A DIFF_SPEC_B ONE");
    case Type::kColorFormat: return list("GR_COLORFORMAT_", "ARGB ABGR RGBA BGRA");
    case Type::kCombineFactor:
      return list("GR_COMBINE_FACTOR_",
                  "ZERO LOCAL OTHER_ALPHA LOCAL_ALPHA TEXTURE_ALPHA TEXTURE_RGB ONE=8 ONE_MINUS_LOCAL "
                  "ONE_MINUS_OTHER_ALPHA ONE_MINUS_LOCAL_ALPHA ONE_MINUS_TEXTURE_ALPHA ONE_MINUS_LOD_FRACTION");
    case Type::kCombineFunction:
      return list("GR_COMBINE_FUNCTION_",
                  "ZERO LOCAL LOCAL_ALPHA SCALE_OTHER SCALE_OTHER_ADD_LOCAL SCALE_OTHER_ADD_LOCAL_ALPHA "
                  "SCALE_OTHER_MINUS_LOCAL BLEND SCALE_OTHER_MINUS_LOCAL_ADD_LOCAL_ALPHA BLEND_LOCAL "
                  "SCALE_MINUS_LOCAL_ADD_LOCAL_ALPHA=16");
    case Type::kCombineLocal: return list("GR_COMBINE_LOCAL_", "ITERATED CONSTANT DEPTH");
    case Type::kCombineOther: return list("GR_COMBINE_OTHER_", "ITERATED TEXTURE CONSTANT");
    case Type::kCombineSource:
      return list("GR_CMBX_",
                  "ZERO TEXTURE_ALPHA ALOCAL AOTHER B CONSTANT_ALPHA CONSTANT_COLOR DETAIL_FACTOR ITALPHA ITRGB "
                  "LOCAL_TEXTURE_ALPHA LOCAL_TEXTURE_RGB LOD_FRAC OTHER_TEXTURE_ALPHA OTHER_TEXTURE_RGB TEXTURE_RGB "
                  "TMU_CALPHA TMU_CCOLOR");
    case Type::kCompare: return list("GR_CMP_", "NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS");
    case Type::kControl: return list("GR_CONTROL_", "ACTIVATE=1 DEACTIVATE RESIZE MOVE");
    case Type::kCoordinateSpace: return list("GR_", "WINDOW_COORDS CLIP_COORDS");
    case Type::kCullMode: return list("GR_CULL_", "DISABLE NEGATIVE POSITIVE");
    case Type::kDepthMode:
      return list("GR_DEPTHBUFFER_", "DISABLE ZBUFFER WBUFFER ZBUFFER_COMPARE_TO_BIAS WBUFFER_COMPARE_TO_BIAS");
    case Type::kDestinationBlend:
      return list(
          "GR_BLEND_",
          extended("ZERO SRC_ALPHA SRC_COLOR DST_ALPHA ONE ONE_MINUS_SRC_ALPHA ONE_MINUS_SRC_COLOR ONE_MINUS_DST_ALPHA "
                   "PREFOG_COLOR=15",
                   kSameColor));
    case Type::kDitherMode: return list("GR_DITHER_", "DISABLE 2x2 4x4");
    case Type::kFilter: return list("GR_TEXTUREFILTER_", "POINT_SAMPLED BILINEAR");
    case Type::kFogMode: return fog_modes(api);
    case Type::kHint:
      return list("GR_HINT_", "STWHINT FIFOCHECKHINT FPUPRECISION ALLOW_MIPMAP_DITHER LFB_WRITE LFB_PROTECT LFB_RESET");
    case Type::kLevelMask: return list("GR_MIPMAPLEVELMASK_", "EVEN=1 ODD BOTH");
    case Type::kLfbBypass: return list("GR_LFBBYPASS_", "DISABLE ENABLE");
    case Type::kLfbSourceFormat:
      return list("GR_LFB_SRC_FMT_",
                  extended("565 555 1555 888=4 8888 565_DEPTH=12 555_DEPTH 1555_DEPTH ZA16 RLE16=0x80", "Z32=8"));
    case Type::kLfbWriteMode:
      return list("GR_LFBWRITEMODE_",
                  extended("565 555 1555 888=4 8888 565_DEPTH=12 555_DEPTH 1555_DEPTH ZA16 ANY=0xFF", "Z32=8"));
    case Type::kLockType: return lock_types();
    case Type::kLod:
      return two ? list("GR_LOD_", "256 128 64 32 16 8 4 2 1")
                 : list("GR_LOD_LOG2_", "1 2 4 8 16 32 64 128 256 512 1024 2048");
    case Type::kMipmapMode: return list("GR_MIPMAP_", "DISABLE NEAREST NEAREST_DITHER");
    case Type::kMultipassCombine:
      return list("GR_MPTEXTURECOMBINE_", "ADD MULTIPLY DETAIL0 DETAIL1 TRILINEAR0 TRILINEAR1 SUBTRACT");
    case Type::kNccTable: return list("GR_NCCTABLE_", "NCC0 NCC1");
    case Type::kOrigin: return list("GR_ORIGIN_", "UPPER_LEFT LOWER_LEFT ANY=0xFF");
    case Type::kParameter:
      return list("GR_PARAM_", "XY=1 Z W Q FOG_EXT A=0x10 RGB=0x20 PARGB=0x30 ST0=0x40 ST1 ST2 Q0=0x50 Q1 Q2");
    case Type::kParameterMode: return list("GR_PARAM_", "DISABLE ENABLE");
    case Type::kPassthru: return list("GR_PASSTHRU_SHOW_", "VGA SST1");
    case Type::kPrimitive:
      return list("GR_",
                  "POINTS LINE_STRIP LINES POLYGON TRIANGLE_STRIP TRIANGLE_FAN TRIANGLES TRIANGLE_STRIP_CONTINUE "
                  "TRIANGLE_FAN_CONTINUE");
    case Type::kRefresh: return refresh_rates();
    case Type::kResolution: return resolutions();
    case Type::kScreenFormat:
      return list("GR_PIXFMT_",
                  "I_8=1 AI_88 RGB_565 ARGB_1555 ARGB_8888 AA_2_RGB_565 AA_2_ARGB_1555 AA_2_ARGB_8888 AA_4_RGB_565 "
                  "AA_4_ARGB_1555 AA_4_ARGB_8888 AA_8_RGB_565 AA_8_ARGB_1555 AA_8_ARGB_8888");
    case Type::kSmoothing: return list("GR_SMOOTHING_", "DISABLE ENABLE");
    case Type::kSelector:
      return list("GR_",
                  "BITS_DEPTH=1 BITS_RGBA FIFO_FULLNESS FOG_TABLE_ENTRIES GAMMA_TABLE_ENTRIES GLIDE_STATE_SIZE "
                  "GLIDE_VERTEXLAYOUT_SIZE IS_BUSY LFB_PIXEL_PIPE MAX_TEXTURE_SIZE MAX_TEXTURE_ASPECT_RATIO MEMORY_FB "
                  "MEMORY_TMU MEMORY_UMA NUM_BOARDS NON_POWER_OF_TWO_TEXTURES NUM_FB NUM_SWAP_HISTORY_BUFFER NUM_TMU "
                  "PENDING_BUFFERSWAPS REVISION_FB REVISION_TMU STATS_LINES STATS_PIXELS_AFUNC_FAIL "
                  "STATS_PIXELS_CHROMA_FAIL STATS_PIXELS_DEPTHFUNC_FAIL STATS_PIXELS_IN STATS_PIXELS_OUT STATS_PIXELS "
                  "STATS_POINTS STATS_TRIANGLES_IN STATS_TRIANGLES_OUT STATS_TRIANGLES SWAP_HISTORY SUPPORTS_PASSTHRU "
                  "TEXTURE_ALIGN VIDEO_POSITION VIEWPORT WDEPTH_MIN_MAX ZDEPTH_MIN_MAX VERTEX_PARAMETER BITS_GAMMA");
    case Type::kSourceBlend:
      return list(
          "GR_BLEND_",
          extended("ZERO SRC_ALPHA DST_COLOR DST_ALPHA ONE ONE_MINUS_SRC_ALPHA ONE_MINUS_DST_COLOR ONE_MINUS_DST_ALPHA "
                   "ALPHA_SATURATE=15",
                   kSameColor));
    case Type::kStencilOperation:
      return list("GR_STENCILOP_", "KEEP ZERO REPLACE INCR_CLAMP DECR_CLAMP INVERT INCR_WRAP DECR_WRAP");
    case Type::kStippleMode: return list("GR_STIPPLE_", "DISABLE PATTERN ROTATE");
    case Type::kStringName: return list("GR_", "EXTENSION=0xA0 HARDWARE RENDERER VENDOR VERSION");
    case Type::kTableType:
      return list("GR_TEXTABLE_", two ? "NCC0 NCC1 PALETTE" : "NCC0 NCC1 PALETTE PALETTE_6666_EXT");
    case Type::kTermMode: return list("GR_FUNC_MODE_", "ZERO X ONE_MINUS_X NEGATIVE_X X_MINUS_HALF");
    case Type::kTexChromaMode: return list("GR_TEXCHROMA_", "DISABLE_EXT ENABLE_EXT");
    case Type::kTexCombineFactor:
      return list("GR_COMBINE_FACTOR_",
                  "ZERO LOCAL OTHER_ALPHA LOCAL_ALPHA DETAIL_FACTOR LOD_FRACTION ONE=8 ONE_MINUS_LOCAL "
                  "ONE_MINUS_OTHER_ALPHA ONE_MINUS_LOCAL_ALPHA ONE_MINUS_DETAIL_FACTOR ONE_MINUS_LOD_FRACTION");
    case Type::kTexCombineShortcut:
      return list("GR_TEXTURECOMBINE_",
                  "ZERO DECAL OTHER ADD MULTIPLY SUBTRACT DETAIL DETAIL_OTHER TRILINEAR_ODD TRILINEAR_EVEN ONE");
    case Type::kTexFormat:
      return list(
          "GR_TEXFMT_",
          extended("RGB_332 YIQ_422 ALPHA_8 INTENSITY_8 ALPHA_INTENSITY_44 P_8 ARGB_8332=8 AYIQ_8422 RGB_565 ARGB_1555 "
                   "ARGB_4444 ALPHA_INTENSITY_88 AP_88",
                   "ARGB_CMP_FXT1=0x11 ARGB_8888 YUYV_422 UYVY_422 AYUV_444 ARGB_CMP_DXT1 ARGB_CMP_DXT2 ARGB_CMP_DXT3 "
                   "ARGB_CMP_DXT4 ARGB_CMP_DXT5"));
    case Type::kTmu: return list("GR_", "TMU0 TMU1 TMU2");
    default: return {};
  }
}

using Tables = std::array<Symbols, static_cast<size_t>(Type::kTmu) + 1>;

// Never destroyed, since titles make calls until they exit.
const Tables* tables_of(Api api) {
  auto* tables = new Tables;
  for (size_t type = 0; type < tables->size(); ++type) (*tables)[type] = spell(api, static_cast<Type>(type));
  return tables;
}

}  // namespace

std::span<const Symbol> spellings(Api api, const ValueType& enumeration) {
  static const Tables* const glide2 = tables_of(Api::kGlide2);
  static const Tables* const glide3 = tables_of(Api::kGlide3);
  return (api == Api::kGlide2 ? *glide2 : *glide3)[enumeration.number];
}

}  // namespace glidetrace
