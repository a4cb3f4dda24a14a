// What each frame, and each draw in it, costs.
#pragma once

#include <functional>

#include "format/call_set.h"
#include "replayer/playback/player.h"

namespace glidetrace {

// A frame, or a draw: a clear, an LFB write, or a run of draw calls under one state. A draw also counts the calls that
// lead up to it.
struct Workload {
  uint64_t frame = 0;
  uint64_t first_call = 0;
  uint64_t calls = 0;
  uint64_t triangles = 0;
  uint64_t culled = 0;  // or without area
  PixelCounts pixels;
  double overdraw = 0;  // pixels written, over those of the screen
  uint64_t texture_bytes = 0;
  uint64_t lfb_bytes_written = 0;
  uint64_t lfb_bytes_read = 0;  // by calls, and not through a pointer
  uint64_t state_calls = 0;
  uint64_t redundant_state_calls = 0;
  uint64_t microseconds = 0;  // that the title took, if it ends a frame and that was recorded
};

// Is shown each call before and after `gpu` plays it.
class WorkloadMeter {
 public:
  explicit WorkloadMeter(Gpu& gpu) : gpu_(gpu) {}

  void before(const Call& call, const TraceReader& reader);
  void after(const Call& call, bool changed_state);

  bool is_empty() const { return work_.calls == 0; }
  // All since the last time.
  Workload take();

 private:
  void read_counters();
  void count_traffic(const Call& call);

  Gpu& gpu_;
  Counters counters_;
  Workload work_;
};

enum class Grain : uint8_t { kFrame, kDraw };

// Reports those of these frames. `player` has played nothing yet.
void measure_workloads(Player& player, const CallSet& frames, Grain grain,
                       const std::function<void(const Workload&)>& report);

}  // namespace glidetrace
