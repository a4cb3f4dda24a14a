#include "replayer/output/pattern.h"

#include <array>

#include "format/base/error.h"

namespace glidetrace {

Pattern::Pattern(const std::string& expression) {
  if (const int code = regcomp(&compiled_, expression.c_str(), REG_EXTENDED | REG_NOSUB); code != 0) {
    std::array<char, 128> reason{};
    regerror(code, &compiled_, reason.data(), reason.size());
    throw Error("'{}' is not a regular expression: {}", expression, reason.data());
  }
  if (expression.find_first_of("\\^$.|?*+()[]{}") == std::string::npos) literal_ = expression;
}

bool Pattern::occurs_in(std::string_view text) const {
  if (!literal_.empty()) return text.find(literal_) != std::string_view::npos;
  return regexec(&compiled_, std::string(text).c_str(), 0, nullptr, 0) == 0;
}

}  // namespace glidetrace
