// Shrinks a list of calls for as long as something stays true of it.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "backend/raster_options.h"
#include "format/base/progress.h"
#include "format/base/text.h"
#include "format/call.h"
#include "format/trace/header.h"

namespace glidetrace {

using CallSelection = std::span<const Call* const>;

// What has to stay true.
struct ShrinkGoal {
  uint64_t frame = 0;                 // in which it shows
  std::optional<uint64_t> last_call;  // if it shows before the end of that frame
  std::string description;
  std::function<bool(const Header&, CallSelection)> holds;
};

struct KeptCall {
  OwnedCall call;
  std::optional<uint64_t> number;  // in the original; nothing for a call that sets the scene
};

struct Minimized {
  Header header;
  std::vector<KeptCall> calls;
  uint64_t calls_at_start = 0;
  uint64_t trials = 0;
};

// No one call of the result can be left out, but for the last and those that start the library and open its window.
// Throws Error if the goal does not hold to begin with.
Minimized minimize(const Path& trace, const ShrinkGoal& goal, const RasterOptions& raster, const Progress& progress);

}  // namespace glidetrace
