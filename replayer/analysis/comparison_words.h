// The tests of a pixel in words.
#pragma once

#include <fmt/format.h>

#include <array>
#include <string>

namespace glidetrace {

// Every API numbers them so.
enum class Relation : uint8_t { kNever, kLess, kEqual, kLessOrEqual, kGreater, kNotEqual, kGreaterOrEqual, kAlways };

// "3 <= 5 passes".
inline std::string comparison_text(Relation function, int64_t incoming, int64_t reference, bool passed) {
  constexpr std::array kSigns{"never", "<", "==", "<=", ">", "!=", ">=", "always"};
  return fmt::format("{} {} {} {}", incoming, kSigns[size_t(function) % kSigns.size()], reference,
                     passed ? "passes" : "fails");
}

// "Its depth 7 is not at most the stored 5." `never` is the API's name for Relation::kNever.
inline std::string failed_comparison(Relation function, std::string_view own, std::string_view other,
                                     std::string_view never) {
  constexpr std::array kRelations{"",         "less than", "equal to", "at most", "greater than", "different from",
                                  "at least", ""};
  if (function == Relation::kNever) return fmt::format("The test is set to {}.", never);
  return fmt::format("{} is not {} {}.", own, kRelations[size_t(function) % kRelations.size()], other);
}

}  // namespace glidetrace
