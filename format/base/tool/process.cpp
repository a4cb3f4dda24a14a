#include "format/base/tool/process.h"

#include <fmt/core.h>

#include "format/base/host.h"

namespace glidetrace {

void Launch::put_first(const std::string& variable, const std::string& item, char separator) {
  const std::optional<std::string> before = environment_variable(variable);
  environment[variable] = before ? item + separator + *before : item;
}

std::string describe(std::span<const Process> processes) {
  constexpr size_t kMostNamed = 4;
  std::string text;
  for (const Process& each : processes.first(std::min(processes.size(), kMostNamed)))
    text += fmt::format("{}{} ({})", text.empty() ? "" : ", ", each.name, each.id);
  return processes.size() > kMostNamed ? fmt::format("{} and {} more", text, processes.size() - kMostNamed) : text;
}

}  // namespace glidetrace
