// The names that a recording uses. The interceptor and `glidetrace trace` agree on them.
#pragma once

#include <fmt/core.h>

#include "format/base/text.h"

namespace glidetrace {

// game.gtrace, game.1.gtrace, game.2.gtrace: a recording takes the first that is free.
inline Path numbered_name(const Path& path, int number) {
  if (number == 0) return path;
  return Path(path).replace_extension().concat(fmt::format(".{}", number)).concat(path.extension().native());
}

// When recording waits for a trigger, making this file is one.
inline Path trigger_name(Path trace) { return trace.concat(".trigger"); }

}  // namespace glidetrace
