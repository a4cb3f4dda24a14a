// Words that hold a number in fixed point.
#pragma once

#include <string>

#include "format/api/value_type.h"

namespace glidetrace {

constexpr bool is_fixed_point(ValueType::Look look) {
  using enum ValueType::Look;
  return look == kFixed || look == kUnsignedFixed || look == kFraction;
}

// With the fewest digits that lead back to the word.
std::string fixed_point_text(ValueType::Look look, uint32_t word);
// The nearest. Throws Error if the number is out of range.
uint32_t fixed_point_word(ValueType::Look look, double number);

}  // namespace glidetrace
