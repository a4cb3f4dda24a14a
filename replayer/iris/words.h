// Numbers and constants, as the state and the stages show them.
#pragma once

#include <fmt/format.h>

#include "backend/iris/state/color_maps.h"
#include "format/api/symbols.h"
#include "format/iris/types.h"

namespace glidetrace::iris {

// "0 0.5 1".
inline std::string numbers_text(std::span<const float> values) {
  std::string text;
  for (const float value : values) text += fmt::format("{}{:.6g}", text.empty() ? "" : " ", value == 0 ? 0 : value);
  return text;
}

template <class Enum>
std::string constant_text(Type type, Enum value) {
  const std::string_view name = symbol_name(Api::kIris, value_type(type), static_cast<uint32_t>(value));
  return name.empty() ? std::to_string(static_cast<int32_t>(value)) : std::string(name);
}

inline std::string_view layer_name(Layer layer) {
  return std::array{"colour", "overlay", "underlay", "pop-up", "cursor"}[size_t(layer)];
}

}  // namespace glidetrace::iris
