#pragma once

#include "backend/voodoo/memory/frame_buffers.h"
#include "format/base/error.h"
#include "format/trace/trace_reader.h"
#include "replayer/reduce/minimize.h"

namespace glidetrace {

struct ScreenPoint {
  int x = 0;
  int y = 0;  // from the top
};

// For a reader that has reached its end.
Error missing_frame(const TraceReader& reader, uint64_t frame);
void require_on_screen(const PixelBuffer& screen, ScreenPoint point, uint64_t frame);

// Nothing for a point that is off the screen.
std::optional<uint16_t> pixel_at(const PixelBuffer& screen, ScreenPoint point);

// The pixel that is on the software Voodoo's screen after these calls.
std::optional<uint16_t> replayed_pixel(const Header& header, CallSelection calls, ScreenPoint point,
                                       const RasterOptions& raster);

// That a pixel of a frame keeps its value. Throws Error if the trace has no such pixel.
ShrinkGoal pixel_goal(const Path& trace, uint64_t frame, ScreenPoint point, const RasterOptions& raster);

}  // namespace glidetrace
