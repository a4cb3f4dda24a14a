#pragma once

#include <regex.h>

#include <string>
#include <string_view>

namespace glidetrace {

// An extended regular expression, as grep -E takes them. std::regex would overflow the stack on a long line.
class Pattern {
 public:
  // Throws Error.
  explicit Pattern(const std::string& expression);
  Pattern(const Pattern&) = delete;
  Pattern& operator=(const Pattern&) = delete;
  ~Pattern() { regfree(&compiled_); }

  bool occurs_in(std::string_view text) const;

 private:
  std::string literal_;  // if that is all that the expression is
  regex_t compiled_{};
};

}  // namespace glidetrace
