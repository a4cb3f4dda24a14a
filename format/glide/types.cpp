#include "format/glide/types.h"

#include "format/glide/constants.h"

namespace glidetrace {
namespace {

using enum Type;

constexpr Parameter field(Type type, std::string_view name) { return {&value_type(type), name}; }

constexpr std::array kTexInfoMembers{field(kLod, "small_lod"), field(kLod, "large_lod"), field(kAspect, "aspect"),
                                     field(kTexFormat, "format")};

constexpr std::array kResolutionFields{field(kResolution, "resolution"), field(kRefresh, "refresh"),
                                       field(kInt, "color_buffers"), field(kInt, "aux_buffers")};
constexpr std::array kLfbInfoFields{field(kUint, "stride"), field(kLfbWriteMode, "mode"), field(kOrigin, "origin")};
constexpr std::array kPerfStatsFields{field(kUint, "in"), field(kUint, "chroma_fails"), field(kUint, "depth_fails"),
                                      field(kUint, "alpha_fails"), field(kUint, "out")};
constexpr std::array kHardwareFields{field(kInt, "boards"),       field(kInt, "type"),  field(kInt, "fb_mb"),
                                     field(kHex, "fb_revision"),  field(kInt, "tmus"),  field(kBool, "sli"),
                                     field(kInt, "tmu_revision"), field(kInt, "tmu_mb")};
constexpr std::array k3dfInfoFields{field(kUint, "width"),    field(kUint, "height"),   field(kLod, "small_lod"),
                                    field(kLod, "large_lod"), field(kAspect, "aspect"), field(kTexFormat, "format"),
                                    field(kUint, "bytes")};

constexpr std::array<ValueType::Alias, 2> kBoolAliases{{{0, "FXFALSE"}, {1, "FXTRUE"}}};
constexpr std::array<ValueType::Alias, 1> kMipmapAliases{{{kNoMipmap, "GR_NULL_MIPMAP_HANDLE"}}};

constexpr ValueType::Passing passing_of(Type type) {
  using Passing = ValueType::Passing;
  if (is_scalar(type) || type == kProcResult) return Passing::kScalar;
  if (is_data(type)) return Passing::kInput;
  if (is_output(type)) return Passing::kOutput;
  if (is_pointer_result(type)) return Passing::kPointerResult;
  switch (type) {
    case kVoid: return Passing::kNothing;
    case kTexInfo: return Passing::kStruct;
    case kVertex: return Passing::kVertex;
    case kIndexList: return Passing::kIndices;
    default: return Passing::kVertices;
  }
}

constexpr std::span<const Parameter> fields_of(Type type) {
  switch (type) {
    case kResolutionPattern: return kResolutionFields;
    case kLfbInfoOut: return kLfbInfoFields;
    case kPerfStatsOut: return kPerfStatsFields;
    case kHardwareOut: return kHardwareFields;
    case k3dfInfoOut: return k3dfInfoFields;
    default: return {};
  }
}

constexpr ValueType::Look look_of(Type type) {
  using Look = ValueType::Look;
  if (is_enumeration(type)) return Look::kEnumeration;
  if (!fields_of(type).empty()) return Look::kRecord;
  switch (type) {
    case kBool: return Look::kBool;
    case kInt:
    case kDepthBias: return Look::kSigned;
    case kHex:
    case kColor: return Look::kHex;
    case kFloat: return Look::kFloat;
    case kHandle:
    case kProcResult: return Look::kHandle;
    case kText:
    case kTextResult:
    case kVersionOut: return Look::kText;
    case kFogTable:
    case kFogTableOut: return Look::kByteList;
    case kGammaTable:
    case kGammaTableOut:
    case kValuesOut: return Look::kIntList;
    case kWordOut: return Look::kWord;
    default: return is_scalar(type) ? Look::kUnsigned : Look::kBytes;
  }
}

constexpr std::array<ValueType, kTypeCount> describe_types() {
  std::array<ValueType, kTypeCount> all;
  for (size_t number = 0; number < all.size(); ++number) {
    const auto type = static_cast<Type>(number);
    ValueType& own = all[number] = {uint8_t(number), passing_of(type), look_of(type), {}, fields_of(type)};
    if (is_tex_info(type)) own.members = kTexInfoMembers;
    if (type == kBool) own.aliases = kBoolAliases;
    if (type == kMipmapId) own.aliases = kMipmapAliases;
    if (own.look == ValueType::Look::kSigned) own.least = INT32_MIN;
    if (type == kByte) own.most = UINT8_MAX;
    if (type == kDepth) own.most = 0xFFFFFF;
  }
  return all;
}

}  // namespace

constinit const std::array<ValueType, kTypeCount> kValueTypes = describe_types();

}  // namespace glidetrace
