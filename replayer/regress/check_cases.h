// Which traces a check is about.
#pragma once

#include <vector>

#include "format/base/text.h"

namespace glidetrace {

struct CheckCase {
  std::string name;  // its path within the folder that was named, with / on every system
  Path trace;
  Path baseline;
};

struct Shard {
  uint64_t number = 1;  // from 1
  uint64_t count = 1;

  // "2/5". Throws Error.
  static Shard parse(std::string_view text);
};

// A trace, or those anywhere in a folder, in order of name. It warns of what it passes over that may be one.
// Throws Error if there is none before sharding.
std::vector<CheckCase> find_check_cases(const Path& path, const std::optional<Path>& baselines, Shard shard);

}  // namespace glidetrace
