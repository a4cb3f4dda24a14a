// Everything that touched one pixel in one frame.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "backend/glide/glide_gpu.h"
#include "backend/voodoo/pixel/pixel.h"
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

class OnePixelRasterizer;

// A Voodoo that draws one pixel alone. x and y count from the top left of the screen.
class PixelRecorder {
 public:
  static constexpr size_t kMaxEvents = 100000;

  PixelRecorder(Api api, const Board& board, int x, int y);

  // Playing a call on it throws Error if that makes too many events.
  Voodoo& voodoo() { return voodoo_; }
  // Comes before each call of the frame is played, and from the first time on events are kept.
  void start_call(const Call& call, uint64_t number);
  // Throws Error if the screen has no such pixel.
  PixelHistory history(BufferName shown) const;

 private:
  struct BufferEvent {
    PixelEvent event;
    const PixelBuffer* color;  // that it went to, or null if it left all colour buffers alone
  };

  void note(PixelEvent event, const PixelBuffer* color);

  int x_;
  int y_;
  Voodoo voodoo_;
  OnePixelRasterizer* rasterizer_;
  const Signature* signature_ = nullptr;
  uint64_t number_ = 0;
  std::vector<BufferEvent> events_;
};

// Reads on from the start of the trace. Throws Error if there is no such frame or pixel. `on_frame` is called as each
// frame is passed.
PixelHistory pixel_history(TraceReader& reader, uint64_t frame, int x, int y, const std::function<void()>& on_frame);

}  // namespace glidetrace
