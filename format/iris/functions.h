// IRIS GL's entry points by name, and the arguments of their calls.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "format/call.h"
#include "format/iris/constants.h"
#include "format/iris/family.h"
#include "format/iris/types.h"

namespace glidetrace::iris {

enum class Function : FunctionNumber {
#define ENTRY(number, name, ...) name = (number),
#include "format/iris/entry_points.def"
};

constexpr FunctionNumber kFirstFunction = 1024;
constexpr size_t kFunctionCount = 1 - kFirstFunction +
                                  std::max({
#define ENTRY(number, ...) number,
#include "format/iris/entry_points.def"
                                  });

// Who carries a call out.
enum class Where : uint8_t {
  kListed,      // the Gpu, unless an object is open: then the call goes into that
  kDirect,      // the Gpu, at once
  kHost,        // the library, which has the objects, the input devices and the menus. A replay needs none of them
  kHostListed,  // the same, unless an object is open
  kIdle,        // nobody. The Gpu gives the answers
  kInternal,    // the Gpu. No title calls it
};

struct FunctionFacts {
  Function base;  // itself, unless it is a FORM
  Where where;
  uint16_t floats;  // a bit for each argument that is one
};
extern const std::array<FunctionFacts, kFunctionCount> kFunctionFacts;

inline constexpr FunctionOf<Function> function_of;

inline const FunctionFacts& facts_of(Function function) { return kFunctionFacts[size_t(function) - kFirstFunction]; }
inline Function base_of(const Call& call) { return facts_of(function_of(call)).base; }
inline const Signature& signature_of(Function function) {
  return *kFamily.signatures[size_t(function) - kFirstFunction];
}

inline int32_t whole(const Call& call, size_t argument) { return static_cast<int32_t>(call.arguments[argument]); }

// Whatever its type. It is `otherwise` for a form that has fewer.
inline float real(const Call& call, size_t argument, float otherwise = 0) {
  if (argument >= call.signature->argument_count) return otherwise;
  return (facts_of(function_of(call)).floats >> argument & 1) != 0 ? std::bit_cast<float>(call.arguments[argument])
                                                                   : static_cast<float>(whole(call, argument));
}

// The fields of vertices that have so many coordinates, from 2 to 4.
constexpr FieldSet coordinate_fields(size_t count) { return FieldSet((1U << count) - 1); }

inline Call make_call(Function function, std::initializer_list<Word> arguments = {},
                      std::initializer_list<Bytes> data = {}) {
  return call_of(signature_of(function), arguments, data);
}

}  // namespace glidetrace::iris
