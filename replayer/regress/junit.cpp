#include "replayer/regress/junit.h"

#include <map>

namespace glidetrace {
namespace {

std::string junit_attribute(std::string_view text) {
  std::string escaped;
  for (const char each : printable(text)) {
    const bool is_markup = std::string_view("<>&\"").find(each) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", static_cast<int>(each)) : std::string(1, each);
  }
  return escaped;
}

std::string_view junit_element(CheckResult::Outcome outcome) {
  switch (outcome) {
    case CheckResult::Outcome::kDiffers:
    case CheckResult::Outcome::kDriverFailed: return "failure";
    case CheckResult::Outcome::kError:
    case CheckResult::Outcome::kDriverUnavailable: return "error";
    default: return "";
  }
}

}  // namespace

std::string junit_report(std::span<const CheckResult> results) {
  std::string cases;
  std::map<std::string_view, size_t> counts;
  for (const CheckResult& result : results) {
    const std::string_view element = junit_element(result.outcome);
    ++counts[element];
    cases += fmt::format(R"(    <testcase classname="glidetrace" name="{}" time="{:.3f}")",
                         junit_attribute(result.name), result.seconds);
    cases += element.empty() ? "/>\n"
                             : fmt::format(">\n      <{} message=\"{}\"/>\n    </testcase>\n", element,
                                           junit_attribute(result.message));
  }
  return fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="glidetrace check" tests="{}" failures="{}" errors="{}">
{}  </testsuite>
</testsuites>
)",
                     results.size(), counts["failure"], counts["error"], cases);
}

}  // namespace glidetrace
