// RRedline's constants, and the types of what a trace of it holds.
#pragma once

#include <array>
#include <cstddef>

#include "format/api/value_type.h"

namespace glidetrace::redline {

#define GROUP(type, ...) enum class type : uint32_t {
#define VALUE(enumerator, name, number) enumerator = (number),
#define END_GROUP \
  }               \
  ;
#define SWITCH(...)
#include "format/redline/constants.def"

enum class Routine : uint16_t {
#define ROUTINE(name, number) name = (number),
#include "format/redline/routines.def"
};

enum class Type : uint8_t {
  kVoid,
  kUnsigned,
  kSigned,
  kHex,
  kByte,
  kFixed,  // 16.16
  kDepth,  // the same with no sign
  kHigh,   // the upper half of a word
  kLow,
  kFlags,  // the upper half of a command's first word, as kVertexType and kLastPixel are
  kData,   // as long as data_size() says
  kPiece,  // data whose length only the microcode could tell
  kVertex,
  kCountedVertices,  // after a word with their number
  kLineVertices,     // after one that is 1 less
  kStripVertices,    // after one that is 2 less
  kBufferMask,
  kRoutine,
#define GROUP(type, ...) k##type,
#define VALUE(...)
#define END_GROUP
#include "format/redline/constants.def"
  kCount
};

extern const std::array<ValueType, size_t(Type::kCount)> kValueTypes;

constexpr const ValueType& value_type(Type type) { return kValueTypes[size_t(type)]; }
inline Type type_of(const Parameter& parameter) { return static_cast<Type>(parameter.type->number); }

constexpr ValueType::Passing passing_of(Type type) {
  using enum ValueType::Passing;
  if (type == Type::kVoid) return kNothing;
  if (type == Type::kData || type == Type::kPiece) return kInput;
  if (type == Type::kVertex) return kVertex;
  return type >= Type::kCountedVertices && type <= Type::kStripVertices ? kVertices : kScalar;
}

// The values of an enumeration, as verite.h spells them.
std::span<const Symbol> spellings(const ValueType& enumeration);
// Empty if it has no such value.
std::string_view spelling(Type enumeration, uint32_t value);

}  // namespace glidetrace::redline
