// The types of IRIS GL's arguments and results.
#pragma once

#include <array>
#include <cstddef>

#include "format/api/value_type.h"

namespace glidetrace::iris {

enum class Type : uint8_t {
#define TYPE(name, ...) k##name,
#include "format/iris/types.def"
#define GROUP(name) k##name,
#define VALUE(...)
#define END_GROUP
#include "format/iris/constants.def"
};

// In C.
enum class Element : uint8_t { kNone, kByte, kShort, kUnsignedShort, kInt, kUnsigned, kFloat, kDouble, kPointer };

struct TypeFacts {
  std::string_view declaration;
  ValueType::Passing passing;
  ValueType::Look look;
  Element element;
  uint16_t count;
};

inline constexpr std::array kTypeFacts = {
#define TYPE(name, declaration, passing, look, element, count) \
  TypeFacts{declaration, ValueType::Passing::k##passing, ValueType::Look::k##look, Element::k##element, count},
#include "format/iris/types.def"
#define GROUP(name)                                                                                                  \
  TypeFacts{Type::k##name == Type::kDevice ? "Device @" : "int @", ValueType::Passing::kScalar,                      \
            ValueType::Look::kEnumeration, Type::k##name == Type::kDevice ? Element::kUnsignedShort : Element::kInt, \
            1},
#define VALUE(...)
#define END_GROUP
#include "format/iris/constants.def"
};
constexpr size_t kTypeCount = kTypeFacts.size();

extern const std::array<ValueType, kTypeCount> kValueTypes;

constexpr const TypeFacts& facts_of(Type type) { return kTypeFacts[static_cast<size_t>(type)]; }
constexpr const ValueType& value_type(Type type) { return kValueTypes[static_cast<size_t>(type)]; }
inline Type type_of(const Parameter& parameter) { return static_cast<Type>(parameter.type->number); }

constexpr size_t size_of(Element element) {
  return std::array<size_t, 9>{0, 1, 2, 2, 4, 4, 4, 8, sizeof(uintptr_t)}[static_cast<size_t>(element)];
}

// The values of an enumeration, as gl.h and device.h spell them.
std::span<const Symbol> spellings(const ValueType& enumeration);

}  // namespace glidetrace::iris
