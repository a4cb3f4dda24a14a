#include "format/api/fixed_point.h"

#include <cmath>

#include "format/base/error.h"

namespace glidetrace {
namespace {

int64_t one_in(ValueType::Look look) { return look == ValueType::Look::kFraction ? 1 << 24 : 1 << 16; }

}  // namespace

std::string fixed_point_text(ValueType::Look look, uint32_t word) {
  const int64_t one = one_in(look), value = look == ValueType::Look::kFixed ? int32_t(word) : int64_t{word};
  const int64_t whole = std::abs(value) / one, rest = std::abs(value) % one;
  std::string text = fmt::format("{}{}", value < 0 ? "-" : "", whole);
  for (int64_t power = 10, digits = 1; rest != 0; power *= 10, ++digits) {
    const int64_t decimals = (rest * power + one / 2) / one;
    if ((decimals * one + power / 2) / power == rest) return fmt::format("{}.{:0{}}", text, decimals, digits);
  }
  return text;
}

uint32_t fixed_point_word(ValueType::Look look, double number) {
  const int64_t least = look == ValueType::Look::kFixed ? INT32_MIN : 0, most = least + UINT32_MAX;
  const double scaled = std::round(number * double(one_in(look)));
  if (!(scaled >= double(least) && scaled <= double(most))) {
    throw Error("{} is not from {} to {}", number, fixed_point_text(look, uint32_t(least)),
                fixed_point_text(look, uint32_t(most)));
  }
  return static_cast<uint32_t>(static_cast<int64_t>(scaled));
}

}  // namespace glidetrace
