#include "format/base/tool/places.h"

#include <fmt/core.h>

#include <random>

#include "format/base/error.h"
#include "format/base/file.h"

namespace glidetrace {

Path unused_name(Path start) { return start.concat(fmt::format("{:08x}", std::random_device()())); }

// Only a try tells on Windows, and on a network.
bool can_write_in(const Path& folder) try {
  const Path trial = unused_name(folder / ".glidetrace-");
  return File::create(trial).has_value() && std::filesystem::remove(trial);
} catch (const std::runtime_error&) {
  return false;
}

}  // namespace glidetrace
