#include "format/base/tool/descendants_posix.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "format/base/tool/places.h"

namespace glidetrace {
namespace {

// See proc(5). The name is in parentheses, and may have any letter in it.
std::optional<Process> read_process(pid_t id) {
  std::string line;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", id)), line, '\0');
  const size_t name_start = line.find('(') + 1;
  const size_t name_end = line.rfind(')');
  if (name_end == std::string::npos) return std::nullopt;
  const std::vector<std::string_view> fields = split(std::string_view(line).substr(name_end + 1), " ");
  constexpr size_t kParentField = 1;
  constexpr size_t kFlagsField = 6;
  constexpr uint64_t kForkedButDidNotExec = 0x40;
  if (fields.size() <= kFlagsField) return std::nullopt;
  return Process{id, static_cast<pid_t>(parse_number(fields[kParentField]).value_or(0)),
                 line.substr(name_start, name_end - name_start),
                 (parse_number(fields[kFlagsField]).value_or(0) & kForkedButDidNotExec) != 0};
}

std::vector<Process> all_processes() {
  std::vector<Process> processes;
  std::error_code error;
  for (std::filesystem::directory_iterator each("/proc", error), end; each != end; each.increment(error)) {
    const std::optional<uint64_t> id = parse_number(each->path().filename().native());
    if (std::optional<Process> process = id ? read_process(static_cast<pid_t>(*id)) : std::nullopt)
      processes.push_back(std::move(*process));
  }
  return processes;
}

}  // namespace

std::vector<Process> descendants(std::span<const Process> except) {
  const std::vector<Process> all = all_processes();
  std::vector<Process> found;
  const auto add_children_of = [&](pid_t parent) {
    std::ranges::copy_if(all, std::back_inserter(found), [&](const Process& each) {
      return each.parent == parent && std::ranges::count(except, each.id, &Process::id) == 0;
    });
  };
  add_children_of(getpid());
  for (size_t next = 0; next < found.size();) add_children_of(found[next++].id);
  return found;
}

bool uses_our_library(const Process& process) {
  static const std::string start = [] {
    std::error_code error;
    return fmt::format(" {}/", std::filesystem::canonical(own_library_folder(), error).native());
  }();
  std::ifstream maps(fmt::format("/proc/{}/maps", process.id));
  for (std::string line; std::getline(maps, line);) {
    if (line.find(start) == std::string::npos) continue;
    const std::string_view name = std::string_view(line).substr(line.rfind('/') + 1);
    if (name.starts_with("libglide") || (name.starts_with("glide") && name.ends_with(".dll"))) return true;
  }
  return false;
}

}  // namespace glidetrace
