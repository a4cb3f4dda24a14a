// Some frames of a trace, with the synthetic calls that they need to replay alone.
#pragma once

#include <set>

#include "backend/gpu.h"
#include "format/base/progress.h"
#include "format/call_set.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

class Excerpt {
 public:
  // Plays the trace up to the last of `frames`. Throws Error if it has nothing in them.
  Excerpt(Path trace, NumberRange frames, const RasterOptions& raster, Progress progress = ignore_progress);

  const Header& header() const { return header_; }
  // Reads the trace again.
  void for_each_call(const CallSink& sink) const;

  uint64_t frame_count() const { return pictures_.size(); }
  // Levels that were in memory at the start, and download calls, which are left out.
  uint64_t dropped_downloads() const { return dropped_levels_ + idle_downloads_.size(); }
  // Whether the frames show anything that was drawn before them, so that the buffers' pixels are included.
  bool needs_buffers() const { return needs_buffers_; }
  // Whether it keeps draws of earlier frames to textures that its own sample. If that does not give the same pixels, or
  // takes too many calls, their texels are downloaded.
  bool keeps_earlier_draws() const { return first_call_ < own_first_call_; }
  // Whether a replay of it gave the pixels of the whole trace.
  bool is_exact() const { return is_exact_; }

 private:
  std::optional<uint64_t> survey(uint64_t first_frame);
  void choose_buffers();
  bool replays_alike() const;

  Path trace_;
  NumberRange frames_;
  RasterOptions raster_;
  Progress progress_;
  Header header_;
  uint64_t first_call_ = 0;
  uint64_t own_first_call_ = 0;  // of the first of `frames_`
  uint64_t end_call_ = 0;
  std::set<uint64_t> texture_draws_;  // before that
  uint64_t earlier_calls_ = 0;        // that are kept
  std::unique_ptr<GpuState> start_;
  std::set<uint64_t> idle_downloads_;
  size_t dropped_levels_ = 0;
  std::vector<uint64_t> pictures_;  // as hashes
  bool needs_buffers_ = false;
  bool is_exact_ = false;
};

}  // namespace glidetrace
