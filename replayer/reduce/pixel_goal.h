#pragma once

#include "backend/picture.h"
#include "format/base/error.h"
#include "format/trace/trace_reader.h"
#include "replayer/reduce/minimize.h"

namespace glidetrace {

struct ScreenPixel {
  uint32_t stored = 0;
  Rgb color;

  bool operator==(const ScreenPixel&) const = default;
};

// For a reader that has reached its end.
Error missing_frame(const TraceReader& reader, uint64_t frame);
void require_on_screen(const Surface& screen, Pixel point, uint64_t frame);

// Nothing for a point that is off the screen.
std::optional<ScreenPixel> pixel_at(const Surface& screen, Pixel point);

// What is on the software Voodoo's screen after these calls.
OwnedSurface replayed_screen(const Header& header, CallSelection calls, const RasterOptions& raster);

// That a pixel of a frame keeps its value. Throws Error if the trace has no such pixel.
ShrinkGoal pixel_goal(const Path& trace, uint64_t frame, Pixel point, const RasterOptions& raster,
                      const Progress& progress);

}  // namespace glidetrace
