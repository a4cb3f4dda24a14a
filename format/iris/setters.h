// What the setters of entry_points.def store.
#pragma once

#include <cstddef>

#include "format/api/each_parameter.h"
#include "format/iris/functions.h"

namespace glidetrace::iris {

// How a setter holds an argument of each type, in 32 bits.
namespace held {
using Bool = uint32_t;
using Int = int32_t;
using Short = int32_t;
using Screencoord = int32_t;
using Index = int32_t;
using Mask = uint32_t;
using Float = float;
#define GROUP(name) using iris::name;
#define VALUE(...)
#define END_GROUP
#include "format/iris/constants.def"
}  // namespace held

// A member for each setter, with a member for each of its parameters: settings.zfunction.function.
struct WindowSettings {
#define GLIDETRACE_HELD(type, name, ...) held::type name{__VA_ARGS__};
#define ENTRY(...)
#define SETTER(number, name, unit, ...)          \
  struct {                                       \
    GLIDETRACE_ALL(GLIDETRACE_HELD, __VA_ARGS__) \
  } name;
#include "format/iris/entry_points.def"
#undef GLIDETRACE_HELD
};

enum class Unit : uint8_t {
  kViewport,
  kLighting,
  kShading,
  kCurves,
  kPolygons,
  kLines,
  kText,
  kPixels,
  kStencil,
  kDepth,
  kBlending,
  kBuffers,
  kPicking,
};

struct Setter {
  Function function;
  Unit unit;
  size_t offset;
  size_t size;

  MutableBytes in(WindowSettings& settings) const {
    return std::as_writable_bytes(std::span(&settings, 1)).subspan(offset, size);
  }
  Bytes in(const WindowSettings& settings) const { return bytes_of(settings).subspan(offset, size); }
  // The call that sets it to what it is in these.
  Call call_for(const WindowSettings& settings) const {
    Call call = make_call(function);
    std::memcpy(call.arguments.data(), in(settings).data(), size);
    return call;
  }
};

inline constexpr std::array kSetters = {
#define ENTRY(...)
#define SETTER(number, name, unit, ...) \
  Setter{Function::name, Unit::k##unit, offsetof(WindowSettings, name), sizeof(WindowSettings::name)},
#include "format/iris/entry_points.def"
};

// Null if it is none.
inline const Setter* find_setter(Function function) {
  static constexpr auto kByFunction = [] {
    std::array<const Setter*, kFunctionCount> table{};
    for (const Setter& each : kSetters) table[size_t(each.function) - kFirstFunction] = &each;
    return table;
  }();
  return kByFunction[size_t(function) - kFirstFunction];
}

}  // namespace glidetrace::iris
