// The processes below ours, as /proc tells.
#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <vector>

#include "format/base/text.h"

namespace glidetrace {

struct Process {
  pid_t id = 0;
  pid_t parent = 0;
  std::string name;           // its first 15 bytes
  bool is_mere_fork = false;  // that has not gone on to a program of its own
};

// Leaves out those of `except`, and all below them.
std::vector<Process> descendants(std::span<const Process> except);

// Whether it has mapped a file that is in `folder` or below, and whose name has this in it.
bool has_mapped(const Process& process, const Path& folder, std::string_view part_of_name);

// "game (1234), sh (1230)", and no more than a few.
std::string describe(std::span<const Process> processes);

}  // namespace glidetrace
