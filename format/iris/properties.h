// The lists of floats that lmdef, texdef2d and tevdef take: names, each with its values after it, up to a zero.
#pragma once

#include <optional>

#include "format/iris/functions.h"

namespace glidetrace::iris {

constexpr size_t kMaxPropertyFloats = 1024;

// Any float as a whole number: -1 unless it is a small one.
inline int32_t property_number(float value) { return value >= 0 && value < 0x10000 ? static_cast<int32_t>(value) : -1; }

// How many values follow a name in a list of this type. None if there is no such name.
inline std::optional<size_t> property_size(Type list, int32_t name) {
  if (list == Type::kEnvironmentProperties) {
    using enum EnvironmentProperty;
    if (name == int32_t(kTV_COLOR)) return 4;
    return name >= int32_t(kTV_MODULATE) && name <= int32_t(kTV_DECAL) ? std::optional<size_t>(0) : std::nullopt;
  }
  if (list == Type::kTextureProperties) {
    switch (static_cast<TextureProperty>(name)) {
      using enum TextureProperty;
      case kTX_MINFILTER:
      case kTX_MAGFILTER:
      case kTX_WRAP:
      case kTX_WRAP_S:
      case kTX_WRAP_T: return 1;
      case kTX_TILE: return 4;
      default: return std::nullopt;
    }
  }
  switch (static_cast<LightingProperty>(name)) {
    using enum LightingProperty;
    case kSHININESS:
    case kALPHA:
    case kLOCALVIEWER:
    case kATTENUATION2:
    case kTWOSIDE: return 1;
    case kSPOTLIGHT:
    case kATTENUATION: return 2;
    case kEMISSION:
    case kAMBIENT:
    case kDIFFUSE:
    case kSPECULAR:
    case kCOLORINDEXES:
    case kLCOLOR:
    case kSPOTDIRECTION: return 3;
    case kPOSITION: return 4;
    default: return std::nullopt;
  }
}

// Calls `visit` with each name, and its values followed by zeros. Returns the name that it does not know or that is cut
// short, if it ends at one.
template <class Visit>
std::optional<int32_t> for_each_property(Type list, Bytes floats, Visit visit) {
  while (floats.size() >= sizeof(float)) {
    const int32_t name = property_number(load<float>(floats.data()));
    if (name == 0) break;
    const std::optional<size_t> count = property_size(list, name);
    if (!count || floats.size() < (1 + *count) * sizeof(float)) return name;
    std::array<float, 4> values{};
    std::memcpy(values.data(), floats.data() + sizeof(float), *count * sizeof(float));
    visit(name, values);
    floats = floats.subspan((1 + *count) * sizeof(float));
  }
  return std::nullopt;
}

// How many floats fogvertex reads.
constexpr size_t fog_value_count(FogMode mode) {
  if (mode < FogMode::kFG_DEFINE || mode > FogMode::kFG_PIX_EXP2) return 0;
  return mode == FogMode::kFG_VTX_LIN || mode == FogMode::kFG_PIX_LIN ? 5 : 4;
}

// How many doubles a control point has; 0 if there is no such type.
constexpr size_t coordinate_count(PointType type) {
  switch (type) {
    using enum PointType;
    case kN_P2D:
    case kN_T2D: return 2;
    case kN_P2DR:
    case kN_T2DR:
    case kN_V3D: return 3;
    case kN_V3DR:
    case kN_C4D: return 4;
    case kN_C4DR: return 5;
    default: return 0;
  }
}

}  // namespace glidetrace::iris
