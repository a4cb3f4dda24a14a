// What is known of a whole trace so far.
#pragma once

#include <deque>

#include "replayer/frame/explorer.h"

namespace glidetrace::inspector {

enum class Cost : uint8_t { kTriangles, kPixels, kCalls, kTextureBytes, kLfbBytes, kTime };
inline constexpr std::array kCostNames{"triangles", "pixels", "calls", "texture bytes", "bytes", "frame time"};
// With the API's word for what kLfbBytes are of.
std::string cost_name(Cost cost, Api api);

uint64_t cost_of(const Workload& work, Cost cost);

class Overview {
 public:
  // `promised_frames` is what the index says. Beyond `most_thumbnails`, frames share theirs.
  Overview(uint64_t promised_frames, size_t most_thumbnails)
      : promised_frames_(promised_frames), most_thumbnails_(most_thumbnails) {}

  void add(PassReport report);

  // Those that have been passed. The calls after the last frame count as one more.
  const std::deque<FrameSummary>& frames() const { return frames_; }
  uint64_t frame_count() const {
    return is_complete() ? frames_.size() : std::max<uint64_t>(frames_.size(), promised_frames_);
  }
  bool is_complete() const { return latest_.ending.has_value(); }
  // Without its frames.
  const PassReport& latest() const { return latest_; }

  // The frame whose thumbnail stands for this one, if it has been passed.
  std::optional<uint64_t> thumbnail_frame(uint64_t frame) const;
  // The highest cost in each of `columns` equal parts of frame_count(), as far as they have been passed.
  std::vector<uint64_t> graph(Cost cost, size_t columns) const;

 private:
  uint64_t promised_frames_;
  size_t most_thumbnails_;
  uint64_t thumbnail_interval_ = 1;
  std::deque<FrameSummary> frames_;
  PassReport latest_;
};

}  // namespace glidetrace::inspector
