#include "replayer/export/c_source.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace glidetrace {

std::string c_double(double value) {
  if (std::isnan(value)) return "NAN";
  return std::isinf(value) ? (value < 0 ? "-INFINITY" : "INFINITY") : fmt::format("{:#}", value);
}

std::string c_float(float value) { return std::isfinite(value) ? fmt::format("{:#}f", value) : c_double(value); }

std::string CSource::symbol(std::string_view name, uint32_t value) {
  if (name.empty() || name.find_first_of(" |") != std::string_view::npos) return "";
  return symbols_.emplace(name, value).first->first;
}

std::string CSource::array(Bytes bytes, size_t lead, size_t size) {
  Buffer padded(lead);
  append(padded, bytes);
  const size_t words = (std::max(padded.size(), size) + 4) / 4;
  padded.resize(round_up<size_t>(padded.size(), 4));
  while (!padded.empty() && load<uint32_t>(&padded[padded.size() - 4]) == 0) padded.resize(padded.size() - 4);
  std::string name = fmt::format("data{}", array_count_++);
  arrays_ += fmt::format("\nstatic uint32_t {}[{}] = {{", name, words);
  for (size_t at = 0; at < padded.size(); at += 4)
    fmt::format_to(std::back_inserter(arrays_), "{}{:#x},", at % 40 == 0 ? "\n" : "", load<uint32_t>(&padded[at]));
  arrays_ += padded.empty() ? "0};\n" : "};\n";
  return name;
}

void CSource::comment(std::string_view text) { add(fmt::format("/* {} */", text)); }

std::string CSource::text(std::string_view helpers, std::string_view last_statement) const {
  constexpr size_t kStatementsInFunction = 500;  // Compilers are slow on long ones.
  std::string out;
  for (const auto& [name, value] : symbols_) out += fmt::format("#define {} {}\n", name, static_cast<int32_t>(value));
  out += fmt::format("\n{}\n{}{}", fmt::join(declarations_, "\n"), helpers, arrays_);
  std::string calls;
  for (size_t first = 0; first < statements_.size(); first += kStatementsInFunction) {
    const auto part =
        std::span(statements_).subspan(first, std::min(kStatementsInFunction, statements_.size() - first));
    out += fmt::format("\nstatic void part{}(void) {{\n  {}\n}}\n", first / kStatementsInFunction,
                       fmt::join(part, "\n  "));
    calls += fmt::format("  part{}();\n", first / kStatementsInFunction);
  }
  return out + fmt::format("\nint main(void) {{\n{}  getchar();\n  {}\n  return 0;\n}}\n", calls, last_statement);
}

}  // namespace glidetrace
