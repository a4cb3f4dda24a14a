#include "inspector/model/errand.h"

#include <fmt/core.h>

#include <iomanip>
#include <sstream>

#include "format/base/tool/places.h"

namespace glidetrace::inspector {
namespace {

Launch errand_launch(std::vector<std::string> arguments, const Path& folder) {
  arguments.insert(arguments.begin(), to_utf8(own_command()));
  return {.command = std::move(arguments), .folder = folder};
}

}  // namespace

Errand::Errand(std::vector<std::string> arguments, const Path& folder)
    : job_(errand_launch(std::move(arguments), folder)) {}

std::optional<std::string> Errand::poll() {
  constexpr size_t kTailBytes = 2000, kMostLines = 4;
  if (!job_.has_ended()) return std::nullopt;
  const std::string tail = job_.last_output(kTailBytes);
  const std::vector<std::string_view> lines = split(tail, "\r\n");
  std::string words;
  for (std::string_view line : std::span(lines).last(std::min(lines.size(), kMostLines))) {
    constexpr std::string_view kOwnName = "glidetrace: ";
    if (line.starts_with(kOwnName)) line.remove_prefix(kOwnName.size());
    words += fmt::format("{}{}", words.empty() ? "" : " ", printable(line));
  }
  return words;
}

std::vector<std::string> typed_arguments(const std::string& line) {
  std::istringstream in(line);
  std::vector<std::string> words;
  for (std::string word; in >> std::quoted(word, '"', '\0');) words.push_back(word);
  return words;
}

}  // namespace glidetrace::inspector
