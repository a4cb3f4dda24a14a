// The types of an API's arguments and results, as far as code that knows no API needs them.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>

namespace glidetrace {

struct ValueType;

struct Parameter {
  const ValueType* type = nullptr;
  std::string_view name;
};

// A value of an enumeration, as the API's headers spell it.
struct Symbol {
  uint32_t value;
  std::string name;
};

struct ValueType {
  // Where a call holds it.
  enum class Passing : uint8_t {
    kNothing,
    kScalar,    // as one argument
    kStruct,    // as the arguments that `members` lists
    kVertex,    // as its next vertex
    kVertices,  // as all its vertices
    kIndices,   // not at all: the vertices are those that it picks
    kInput,     // as its next data, after any `members`
    kOutput,    // in its answer; as four bytes if it looks signed or like a float
    kPointerResult,
  };

  // How it is written out.
  enum class Look : uint8_t {
    kUnsigned,
    kSigned,
    kHex,
    kFloat,
    kFixed,          // 16.16
    kUnsignedFixed,  // the same with no sign
    kFraction,       // 8.24 with no sign
    kBool,
    kEnumeration,
    kHandle,
    kBytes,
    kText,
    kByteList,
    kShortList,
    kIntList,
    kFloatList,
    kDoubleList,
    kWord,    // four bytes of an output, which may have more
    kRecord,  // starts with `fields`
  };

  // A number that has a name although its type is no enumeration.
  struct Alias {
    uint32_t value;
    std::string_view name;
  };

  uint8_t number = 0;  // within its API
  Passing passing = Passing::kNothing;
  Look look = Look::kUnsigned;
  std::span<const Parameter> members;  // of 32 bits each
  std::span<const Parameter> fields;   // likewise
  std::span<const Alias> aliases;
  // What a user may set a whole number to.
  int64_t least = 0;
  int64_t most = std::numeric_limits<uint32_t>::max();
};

// The scalars that a parameter puts among a call's arguments.
constexpr std::span<const Parameter> scalars_of(const Parameter& parameter) {
  return parameter.type->passing == ValueType::Passing::kScalar ? std::span(&parameter, 1) : parameter.type->members;
}

}  // namespace glidetrace
