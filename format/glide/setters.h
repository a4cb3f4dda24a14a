// The state that the SETTER lines of entry_points.def declare: the arguments that each of those calls last had.
#pragma once

#include <cstdint>
#include <tuple>

#include "format/glide/constants.h"
#include "format/glide/functions.h"

namespace glidetrace {

// In the order of the pipeline.
enum class StateUnit : uint8_t { kVertices, kTmu, kCombine, kChromaKey, kFog, kTests, kBlend, kOutput, kLfb };

enum class Opening : uint8_t { kReset, kKept };

// A struct for each setter, with a field for each parameter but the TMU.
namespace arguments {

// What is stored of each Type that has no enumeration of the same name.
using Bool = bool;
using Byte = uint8_t;
using Int = int32_t;
using Uint = uint32_t;
using Hex = uint32_t;
using Color = uint32_t;  // as the title gave it
using Float = float;
using Depth = uint32_t;
using DepthBias = int16_t;
using Buffer = BufferName;
using ChromakeyMode = bool;
using ChromaRangeMode = bool;
using TexChromaMode = bool;
using FogMode = uint16_t;
using SourceBlend = BlendFactor;
using DestinationBlend = BlendFactor;
using TexCombineFactor = CombineFactor;
using Tmu = uint8_t;
using Lod = uint8_t;
using Aspect = int8_t;
using LfbWriteMode = LfbMode;
using LfbBypass = bool;

#define GLIDETRACE_FIELD(type, name, ...) type name{__VA_ARGS__};
#define GLIDETRACE_NAME(type, name, ...) name
#define ENTRY(...)
#define GLIDE2_FORM(...)
#define SETTER(number, name, where, unit, opening, ...)                                     \
  struct name {                                                                             \
    static constexpr Function kFunction = Function::name;                                   \
    static constexpr StateUnit kUnit = StateUnit::k##unit;                                  \
    static constexpr Opening kOpening = Opening::k##opening;                                \
    GLIDETRACE_ALL(GLIDETRACE_FIELD, __VA_ARGS__)                                           \
    auto fields() { return std::tie(GLIDETRACE_EACH(GLIDETRACE_NAME, __VA_ARGS__)); }       \
    auto fields() const { return std::tie(GLIDETRACE_EACH(GLIDETRACE_NAME, __VA_ARGS__)); } \
  };
#define TMU_SETTER(number, name, where, opening, tmu, ...) SETTER(number, name, where, Tmu, opening, __VA_ARGS__)
#include "format/glide/entry_points.def"

}  // namespace arguments

struct Setters {
#define ENTRY(...)
#define GLIDE2_FORM(...)
#define SETTER(number, name, ...) arguments::name name;
#define TMU_SETTER(...)
#include "format/glide/entry_points.def"

  // Calls visit(member) with a pointer to each of those.
  template <class Visit>
  static void for_each(Visit visit) {
#define ENTRY(...)
#define GLIDE2_FORM(...)
#define SETTER(number, name, ...) visit(&Setters::name);
#define TMU_SETTER(...)
#include "format/glide/entry_points.def"
  }
};

struct TmuSetters {
#define ENTRY(...)
#define GLIDE2_FORM(...)
#define SETTER(...)
#define TMU_SETTER(number, name, ...) arguments::name name;
#include "format/glide/entry_points.def"

  template <class Visit>
  static void for_each(Visit visit) {
#define ENTRY(...)
#define GLIDE2_FORM(...)
#define SETTER(...)
#define TMU_SETTER(number, name, ...) visit(&TmuSetters::name);
#include "format/glide/entry_points.def"
  }
};

// Calls visit(arguments) for each setter of a state, which is made of one of the two above.
template <class State, class Visit>
void for_each_setter(State& state, Visit visit) {
  State::for_each([&](auto member) { visit(state.*member); });
}

}  // namespace glidetrace
