// entry_points.def as data.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "format/glide/types.h"

// Applies `macro` to each (type, name) pair of an entry point, with commas between the results.
#define GLIDETRACE_EACH(macro, ...) __VA_OPT__(GLIDETRACE_RESCAN(GLIDETRACE_EACH_STEP(macro, __VA_ARGS__)))
#define GLIDETRACE_EACH_STEP(macro, pair, ...) \
  macro pair __VA_OPT__(, GLIDETRACE_EACH_AGAIN GLIDETRACE_PARENTHESES(macro, __VA_ARGS__))
#define GLIDETRACE_EACH_AGAIN() GLIDETRACE_EACH_STEP
#define GLIDETRACE_PARENTHESES ()
#define GLIDETRACE_RESCAN(...) \
  GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(GLIDETRACE_RESCAN4(__VA_ARGS__))))
#define GLIDETRACE_RESCAN4(...) GLIDETRACE_SAME(GLIDETRACE_SAME(GLIDETRACE_SAME(GLIDETRACE_SAME(__VA_ARGS__))))
#define GLIDETRACE_SAME(...) __VA_ARGS__

namespace glidetrace {

enum class Function : uint8_t {
#define ENTRY(number, name, ...) name = (number),
#define GLIDE2_FORM(...)
#include "format/glide/entry_points.def"
};

constexpr size_t kFunctionSlots = 256;
constexpr size_t kMaxArguments = 16;
constexpr size_t kMaxData = 3;

enum class Where : uint8_t { kBoth, kGlide2, kGlide3, kExtension, kInternal };

struct Parameter {
  Type type;
  std::string_view name;
};

// The arguments that a GrTexInfo stands for.
inline constexpr std::array<Parameter, 4> kTexInfoFields{
    {{Type::kLod, "small_lod"}, {Type::kLod, "large_lod"}, {Type::kAspect, "aspect"}, {Type::kTexFormat, "format"}}};

struct Signature {
  Function function;
  std::string_view name;
  Where where;
  Kind kind;
  Type result;
  std::span<const Parameter> parameters;

  uint8_t argument_count = 0;  // 32-bit words; see argument_words()
  uint8_t data_count = 0;
  bool answers = false;  // has a result or an output

  // Where the argument of the parameter with this name is in a call, if there is one.
  std::optional<size_t> argument(std::string_view parameter) const;
};

// The signatures of one API by function number; null where it has none.
std::span<const Signature* const, kFunctionSlots> signatures(Api api);

inline const Signature* find_signature(Api api, Function function) {
  return signatures(api)[static_cast<size_t>(function)];
}

const Signature* find_signature(Api api, std::string_view name);

constexpr std::string_view api_name(Api api) { return api == Api::kGlide2 ? "Glide 2" : "Glide 3"; }

}  // namespace glidetrace
