// Glide's entry points by name.
#pragma once

#include <algorithm>
#include <initializer_list>

#include "format/api/each_parameter.h"
#include "format/call.h"
#include "format/glide/family.h"
#include "format/glide/types.h"

namespace glidetrace {

enum class Function : FunctionNumber {
#define ENTRY(number, name, ...) name = (number),
#define GLIDE2_FORM(...)
#include "format/glide/entry_points.def"
};

// For tables by Function.
constexpr size_t kFunctionSlots = 1 + std::max({
#define ENTRY(number, ...) number,
#define GLIDE2_FORM(...)
#include "format/glide/entry_points.def"
                                      });

enum class Where : uint8_t {
  kBoth,
  kGlide2,
  kGlide3,
  kInternal,
  kGlide211,
  kExtension,
  kPixExt,
  kCombine,
  kTextureBuffer,
  kGetGamma,
  kPointcast,
  kQuery,
  kPartialRows,
};

constexpr bool is_extension(Where where) { return where >= Where::kExtension; }

// Of its line in the description for this version of Glide, which has to have it.
Where where_is(Api api, Function function);

inline Function function_of(const Signature& signature) { return static_cast<Function>(signature.number); }
inline Function function_of(const Call& call) { return function_of(*call.signature); }
inline Type result_type(const Signature& signature) { return static_cast<Type>(signature.result->number); }

// Null if this version of Glide lacks it.
inline const Signature* find_signature(Api api, Function function) {
  return (api == Api::kGlide2 ? kGlide2Family : kGlide3Family).signatures[static_cast<size_t>(function)];
}

inline Call make_call(Api api, Function function, std::initializer_list<Word> arguments = {}, Bytes data = {}) {
  Call call;
  call.signature = find_signature(api, function);
  size_t index = 0;
  for (const Word word : arguments) call.arguments.at(index++) = word.bits();
  call.data[0] = data;
  return call;
}

}  // namespace glidetrace
