#pragma once

#include "replayer/compare/pixel_mismatch.h"
#include "replayer/driver/driver_player.h"
#include "replayer/reduce/pixel_goal.h"

namespace glidetrace {

// That a driver goes on failing in the same call, or on getting the same pixel wrong. Without `frame` it is the
// first that differs from the software Voodoo's, and without `point` the pixel that differs most. `criteria` say what
// counts as different.
// Nothing if the driver neither fails nor differs. Throws Error.
std::optional<ShrinkGoal> driver_goal(const Path& trace, const DriverOptions& driver, std::optional<uint64_t> frame,
                                      std::optional<Pixel> point, Criteria criteria, const RasterOptions& raster,
                                      const Progress& progress);

}  // namespace glidetrace
