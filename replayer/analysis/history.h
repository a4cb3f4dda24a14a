// Everything that touched one pixel in one frame.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "backend/pixel/pixel.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

struct PixelEvent {
  enum class Source : uint8_t { kClear, kLfb, kTriangle };

  Source source;
  uint64_t call = 0;
  const Signature* signature = nullptr;
  uint32_t triangle = 0;  // counts those of the call that were not culled
  Stored before;
  // For a clear, and an LFB write that goes round the pipeline, only its result counts.
  PixelStory story;
  std::optional<Pipeline> pipeline;  // if it went through one
};

struct PixelHistory {
  Stored start;
  std::vector<PixelEvent> events;  // on the buffer that the frame shows, and on the auxiliary one
  Stored end;
};

// Reads on from the start of the trace, and draws no other pixel. x and y count from the top left of the screen.
// Throws Error if there is no such frame or pixel. `on_frame` is called as each frame is passed.
PixelHistory pixel_history(TraceReader& reader, uint64_t frame, int x, int y, const std::function<void()>& on_frame);

}  // namespace glidetrace
