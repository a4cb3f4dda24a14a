#pragma once

#include <functional>

#include "backend/raster_options.h"
#include "format/base/progress.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

struct WindowPlayback {
  bool loop = false;
  bool paused = false;
  bool gamma = false;
  CallSet frames = CallSet::everything();
};

// Plays in a window, at the rate of the title's monitor, until the trace ends or the user closes it. Space pauses and
// the right arrow steps. `on_end` is called when the end is first reached. Throws Error.
void play_in_window(const Path& trace, const RasterOptions& raster, const WindowPlayback& playback,
                    const Progress& progress, const std::function<void(const TraceReader&)>& on_end);

}  // namespace glidetrace
