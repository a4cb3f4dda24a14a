// The words of each type of vertex, a letter for each, and the fields that a trace has for them.
#pragma once

#include <array>
#include <string_view>

#include "format/api/vertex.h"
#include "format/redline/types.h"

namespace glidetrace::redline {

constexpr Field kIntensity = Field::kW, kPackedColor = Field::kPackedArgb, kU = Field::kS0, kV = Field::kT0;
constexpr Field kSpecularColor = Field::kQ0, kWidth = Field::kS1, kHeight = Field::kT1;

// By Field. Two more letters stand for a pair of 16-bit numbers: P for X and Y, and D for a width and a height.
constexpr std::string_view kFieldLetters = "XYZIQFRGBAKUVSWH";

constexpr auto kLettersByType = [] {
  std::array<std::string_view, size_t(VertexType::kKsxyzuvq) + 1> letters{};
  const auto take = [&](Type group, size_t number, std::string_view name) {
    if (group == Type::kVertexType) letters.at(number) = name.substr(std::string_view("V_FIFO_").size());
  };
  Type group{};
#define GROUP(type, ...) group = Type::k##type;
#define VALUE(enumerator, name, number) take(group, number, #name);
#define END_GROUP
#define SWITCH(...)
#include "format/redline/constants.def"
  letters[size_t(VertexType::kAllPacked)] = letters[size_t(VertexType::kKsxyzuvq)];
  return letters;
}();

// Empty if there is no such type.
constexpr std::string_view vertex_letters(uint32_t type) {
  return type < kLettersByType.size() ? kLettersByType[type] : std::string_view();
}

}  // namespace glidetrace::redline
