// Glide's enumerations, with Glide's values. Their spellings are in symbols.cpp.
#pragma once

#include <cstddef>
#include <cstdint>

#include "format/api/screen.h"

namespace glidetrace {

constexpr int kMaxTmus = kMaxTextureUnits;
constexpr size_t kFogTableSize = 64;
constexpr uint32_t kVoodooGammaEntries = 32;
constexpr uint32_t kMaxGammaEntries = 256;
constexpr size_t kPaletteSize = 256;
constexpr uint32_t kNoMipmap = 0xFFFFFFFF;

enum class BlendFactor : uint8_t {
  kZero,
  kSourceAlpha,
  kOtherColor,  // the destination's colour for the source, and the source's for the destination
  kDestinationAlpha,
  kOne,
  kOneMinusSourceAlpha,
  kOneMinusOtherColor,
  kOneMinusDestinationAlpha,
  kSameColor,
  kOneMinusSameColor,
  kSaturateOrPrefog = 15,  // alpha saturate for the source, the colour before fog for the destination
};

// A subtraction takes the destination from the source.
enum class BlendOperation : uint8_t { kAdd, kSubtract, kReverseSubtract };

// How a driver lays out the levels of a mipmap, and so how close together a title may put its textures.
enum class TexturePacking : uint8_t {
  kPadded,   // a Voodoo's: a level takes at least 2x2 texels
  kTight,    // a level takes its own bytes
  kShort,    // OpenGLide's: tight, but with no room for the last two levels of a 16-bit mipmap of 8 to 1
  kAligned,  // a Banshee's and later: padded, in units of 16 bytes, and a level of DXT1 takes at least 8x4 texels
};

enum class BufferName : uint8_t { kFront, kBack, kAux, kDepth, kAlpha, kTriple, kTexture, kTextureAux };
constexpr size_t kBufferNames = 8;

constexpr bool is_aux(BufferName name) { return name == BufferName::kAux || name == BufferName::kTextureAux; }
constexpr bool is_in_texture(BufferName name) {
  return name == BufferName::kTexture || name == BufferName::kTextureAux;
}
constexpr bool can_be_locked(BufferName name) { return name <= BufferName::kAux || is_in_texture(name); }

enum class Capability : uint8_t {
  kAntialiasing = 1,
  kMipmapDither,
  kPassthrough,
  kLogo,
  kVideoSmoothing,
  kTextureUma,
  kStencil,
};

enum class ClampMode : uint8_t { kWrap, kClamp, kMirror };
enum class ColorFormat : uint8_t { kArgb, kAbgr, kRgba, kBgra };

enum class CombineFactor : uint8_t {
  kZero,
  kLocal,
  kOtherAlpha,
  kLocalAlpha,
  kTextureAlpha,
  kDetail = kTextureAlpha,  // in a TMU
  kTextureRgb,
  kLodFraction = kTextureRgb,  // in a TMU
  kOne = 8,
  kOneMinusLocal,
  kOneMinusOtherAlpha,
  kOneMinusLocalAlpha,
  kOneMinusTextureAlpha,
  kOneMinusDetail = kOneMinusTextureAlpha,
  kOneMinusLodFraction,
};

enum class CombineFunction : uint8_t {
  kZero,
  kLocal,
  kLocalAlpha,
  kScaleOther,
  kScaleOtherAddLocal,
  kScaleOtherAddLocalAlpha,
  kScaleOtherMinusLocal,
  kBlend,
  kScaleOtherMinusLocalAddLocalAlpha,
  kBlendLocal,
  kScaleMinusLocalAddLocalAlpha = 16,
};

enum class CombineLocal : uint8_t { kIterated, kConstant, kDepth };
enum class CombineOther : uint8_t { kIterated, kTexture, kConstant };

// What a term of the COMBINE extension takes.
enum class CombineSource : uint8_t {
  kZero,
  kTextureAlpha,
  kAlphaOfB,
  kAlphaOfA,
  kB,
  kConstantAlpha,
  kConstant,
  kDetail,
  kIteratedAlpha,
  kIterated,
  kTexelAlpha,
  kTexel,
  kLodFraction,
  kUpstreamAlpha,
  kUpstream,
  kTexture,
  kTmuConstantAlpha,
  kTmuConstant,
};

// Bit 0 passes on less, bit 1 on equal, bit 2 on greater.
enum class Compare : uint8_t { kNever, kLess, kEqual, kLessEqual, kGreater, kNotEqual, kGreaterEqual, kAlways };

enum class CoordinateSpace : uint8_t { kWindow, kClip };
enum class CullMode : uint8_t { kDisable, kNegative, kPositive };
enum class DepthMode : uint8_t { kDisable, kZ, kW, kZCompareToBias, kWCompareToBias };
enum class DitherMode : uint8_t { kDisable, k2x2, k4x4 };
enum class Filter : uint8_t { kPoint, kBilinear };

// A fog mode is a source in its low byte, and these flags.
constexpr uint32_t kFogSourceMask = 0xFF, kFogMult2 = 0x100, kFogAdd2 = 0x200;

enum class Hint : uint8_t { kStw, kFifoCheck, kFpuPrecision, kAllowMipmapDither };

// The bits of Hint::kStw that say that a TMU has coordinates of its own.
constexpr uint32_t own_w_hint(int tmu) { return 2U << (2 * tmu); }
constexpr uint32_t own_st_hint(int tmu) { return 4U << (2 * tmu); }

enum class LevelMask : uint8_t { kEven = 1, kOdd, kBoth };

// The write modes of grLfbLock and the source formats of grLfbWriteRegion.
enum class LfbMode : uint8_t {
  k565,
  k555,
  k1555,
  k888 = 4,
  k8888,
  kWideAux = 8,  // stencil above 24 bits of depth
  k565Depth = 12,
  k555Depth,
  k1555Depth,
  kAux,
  kRle = 0x80,
  kAny = 0xFF,
};

constexpr size_t pixel_size(LfbMode mode) { return mode >= LfbMode::k888 && mode <= LfbMode::k1555Depth ? 4 : 2; }

enum class LockType : uint8_t { kRead, kWrite };
constexpr uint32_t kLockNoIdle = 0x10;

enum class MipmapMode : uint8_t { kDisable, kNearest, kNearestDither };
enum class MultipassCombine : uint8_t { kAdd, kMultiply, kDetail0, kDetail1, kTrilinear0, kTrilinear1, kSubtract };
enum class Origin : uint8_t { kUpperLeft, kLowerLeft, kAny = 0xFF };

enum class Primitive : uint8_t {
  kPoints,
  kLineStrip,
  kLines,
  kPolygon,
  kTriangleStrip,
  kTriangleFan,
  kTriangles,
  kTriangleStripContinue,
  kTriangleFanContinue,
};

// What grSstWinOpenExt takes. The three come again with 2, 4 and 8 samples a pixel.
enum class ScreenFormat : uint8_t { k565 = 3, k1555, k8888, kLast = 14 };

enum class Selector : uint8_t {
  kBitsDepth = 1,
  kBitsRgba,
  kFifoFullness,
  kFogTableEntries,
  kGammaTableEntries,
  kStateSize,
  kVertexLayoutSize,
  kIsBusy,
  kLfbPixelPipe,
  kMaxTextureSize,
  kMaxTextureAspect,
  kMemoryFb,
  kMemoryTmu,
  kMemoryUma,
  kBoards,
  kNonPowerOfTwoTextures,
  kFbChips,
  kSwapHistorySize,
  kTmus,
  kPendingSwaps,
  kRevisionFb,
  kRevisionTmu,
  kLines,
  kAlphaFails,
  kChromaFails,
  kDepthFails,
  kPixelsIn,
  kPixelsOut,
  kPixels,
  kPoints,
  kTrianglesIn,
  kTrianglesOut,
  kTriangles,
  kSwapHistory,
  kSupportsPassthrough,
  kTextureAlign,
  kVideoPosition,
  kViewport,
  kWDepthRange,
  kZDepthRange,
  kVertexParameter,
  kBitsGamma,
};

enum class StencilOperation : uint8_t { kKeep, kZero, kReplace, kRaise, kLower, kInvert, kRaiseAndWrap, kLowerAndWrap };
enum class StippleMode : uint8_t { kDisable, kPattern, kRotate };
enum class StringName : uint8_t { kExtension = 0xA0, kHardware, kRenderer, kVendor, kVersion };
enum class TableType : uint8_t { kNcc0, kNcc1, kPalette, kPalette6666 };

enum class TermMode : uint8_t { kZero, kAsItIs, kOneMinus, kNegative, kMinusHalf };

enum class TexFormat : uint8_t {
  kRgb332,
  kYiq422,
  kAlpha8,
  kIntensity8,
  kAlphaIntensity44,
  kPalette8,
  kArgb8332 = 8,
  kAyiq8422,
  kRgb565,
  kArgb1555,
  kArgb4444,
  kAlphaIntensity88,
  kAlphaPalette88,
  kFxt1 = 0x11,
  kArgb8888,
  kYuyv422,
  kUyvy422,
  kAyuv444,
  kDxt1,
  kDxt2,
  kDxt3,
  kDxt4,
  kDxt5,
};

constexpr bool is_compressed(TexFormat format) { return format == TexFormat::kFxt1 || format >= TexFormat::kDxt1; }
constexpr uint32_t texel_bits(TexFormat format) {
  if (is_compressed(format)) return format <= TexFormat::kDxt1 ? 4 : 8;
  if (format == TexFormat::kArgb8888 || format == TexFormat::kAyuv444) return 32;
  return format >= TexFormat::kArgb8332 ? 16 : 8;
}
constexpr bool uses_ncc(TexFormat format) { return format == TexFormat::kYiq422 || format == TexFormat::kAyiq8422; }
constexpr bool uses_palette(TexFormat format) {
  return format == TexFormat::kPalette8 || format == TexFormat::kAlphaPalette88;
}

enum class VertexParameter : uint8_t {
  kXy = 1,
  kZ,
  kW,
  kQ,
  kFog,
  kA = 0x10,
  kRgb = 0x20,
  kPackedArgb = 0x30,
  kSt0 = 0x40,
  kSt1,
  kSt2,
  kQ0 = 0x50,
  kQ1,
  kQ2,
};

}  // namespace glidetrace
