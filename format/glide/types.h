// The types of Glide's arguments and results. A pointer's type is also its size rule: see extents.h.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "format/api/api.h"
#include "format/api/value_type.h"

namespace glidetrace {

enum class Type : uint8_t {
  kVoid,

  // Numbers.
  kBool,
  kInt,
  kUint,
  kHex,
  kByte,
  kShort,
  kDepth,      // 16 bits in Glide 2, and up to 24 in Glide 3
  kDepthBias,  // 16 bits, signed; Glide 3 passes them in 32
  kFloat,
  kColor,
  kMipmapId,

  // Enumerations: see symbols.h.
  kAlphaSource,
  kAspect,
  kBaseRange,
  kBlendOperation,
  kBuffer,
  kCapability,
  kChromaRangeMode,
  kChromakeyMode,
  kClampMode,
  kColorCombineShortcut,
  kColorFormat,
  kCombineFactor,
  kCombineFunction,
  kCombineLocal,
  kCombineOther,
  kCombineSource,
  kCompare,
  kControl,
  kCoordinateSpace,
  kCullMode,
  kDepthMode,
  kDestinationBlend,
  kDitherMode,
  kFilter,
  kFogMode,
  kHint,
  kLevelMask,
  kLfbBypass,
  kLfbSourceFormat,
  kLfbWriteMode,
  kLockType,
  kLod,
  kMipmapMode,
  kMultipassCombine,
  kNccTable,
  kOrigin,
  kParameter,
  kParameterMode,
  kPassthru,
  kPrimitive,
  kRefresh,
  kResolution,
  kScreenFormat,
  kSelector,
  kSmoothing,
  kSourceBlend,
  kStencilOperation,
  kStippleMode,
  kStringName,
  kTableType,
  kTermMode,
  kTexChromaMode,
  kTexCombineFactor,
  kTexCombineShortcut,
  kTexFormat,
  kTmu,

  // Addresses that mean something to the host alone. The trace says only whether they were null.
  kHandle,

  // Pointers to vertices.
  kVertex,
  kVertexPointers,  // as many as the count says
  kVertexArray,     // as many as the count says, a stride apart
  kVertexList,      // GrVertex[count], or those that the index list picks
  kIndexList,

  // A GrTexInfo: its four numbers count as arguments.
  kTexInfo,
  kTexInfoAndTexels,

  // Pointers to data that Glide reads.
  kText,
  kLevelTexels,
  kRowTexels,
  kMipmapTexels,  // all levels of a guTex mipmap
  kMipmapCursor,  // points at a pointer to one level of it, and moves that on
  kMipmapNcc,
  kTable,
  kTableEntries,
  kFogTable,
  kGammaTable,
  kRegionPixels,
  kImage,
  kRleBitmap,
  kRleColors,
  kSavedState,
  kSavedLayout,
  kResolutionPattern,
  kVideoTiming,
  kLeftovers,
  kPixelRuns,

  // Pointers to what Glide writes. Together they make the call's output.
  kWordOut,
  kValuesOut,
  kResolutionsOut,
  kFogTableOut,
  kGammaTableOut,
  kRegionOut,
  kRleOut,
  kSavedStateOut,
  kSavedLayoutOut,
  kHardwareOut,
  kPerfStatsOut,
  kVersionOut,
  kLfbInfoOut,
  k3dfInfoOut,

  // Results that are pointers. The output holds what they point at.
  kTextResult,
  kProcResult,
  kMipmapInfoResult,
  kTexelsResult,
};
constexpr size_t kTypeCount = static_cast<size_t>(Type::kTexelsResult) + 1;

constexpr bool is_enumeration(Type type) { return type >= Type::kAlphaSource && type <= Type::kTmu; }
constexpr bool is_scalar(Type type) { return type >= Type::kBool && type <= Type::kHandle; }
constexpr bool is_vertices(Type type) { return type >= Type::kVertex && type <= Type::kIndexList; }
constexpr bool is_tex_info(Type type) { return type == Type::kTexInfo || type == Type::kTexInfoAndTexels; }
constexpr bool is_data(Type type) { return type >= Type::kTexInfoAndTexels && type <= Type::kPixelRuns; }
constexpr bool is_output(Type type) { return type >= Type::kWordOut && type <= Type::k3dfInfoOut; }
constexpr bool is_pointer_result(Type type) { return type >= Type::kTextResult; }

// How many of a call's 32-bit arguments a parameter takes up.
constexpr int argument_words(Type type) { return is_tex_info(type) ? 4 : is_scalar(type) ? 1 : 0; }

// By Type.
extern const std::array<ValueType, kTypeCount> kValueTypes;

constexpr const ValueType& value_type(Type type) { return kValueTypes[static_cast<size_t>(type)]; }
constexpr Type type_of(const Parameter& parameter) { return static_cast<Type>(parameter.type->number); }

}  // namespace glidetrace
