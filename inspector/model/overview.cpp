#include "inspector/model/overview.h"

namespace glidetrace::inspector {

std::string cost_name(Cost cost, Api api) {
  const char* name = kCostNames[size_t(cost)];
  return cost == Cost::kLfbBytes ? fmt::format("{} {}", explainer(api).vocabulary().pixel_access, name) : name;
}

uint64_t cost_of(const Workload& work, Cost cost) {
  const std::array costs{
      work.triangles,   work.pixels.in, work.calls, work.texture_bytes, work.lfb_bytes_written + work.lfb_bytes_read,
      work.microseconds};
  return costs[static_cast<size_t>(cost)];
}

void Overview::add(PassReport report) {
  for (FrameSummary& frame : std::exchange(report.new_frames, {})) {
    const size_t number = frames_.size();
    frames_.push_back(std::move(frame));
    const bool thins_out = number / thumbnail_interval_ == most_thumbnails_;
    if (thins_out) thumbnail_interval_ *= 2;
    for (size_t each = thins_out ? 0 : number; each <= number; ++each) {
      if (each % thumbnail_interval_ != 0) frames_[each].thumbnail = std::vector<uint16_t>();
    }
  }
  latest_ = std::move(report);
}

std::optional<uint64_t> Overview::thumbnail_frame(uint64_t frame) const {
  const uint64_t kept = frame - frame % thumbnail_interval_;
  return frame < frames_.size() && !frames_[kept].thumbnail.empty() ? std::optional(kept) : std::nullopt;
}

std::vector<uint64_t> Overview::graph(Cost cost, size_t columns) const {
  std::vector<uint64_t> heights;
  const auto start_of = [&](size_t column) {
    return uint64_t(double(frame_count()) * double(column) / double(columns));
  };
  for (size_t column = 0; column < columns && start_of(column) < frames_.size(); ++column) {
    const uint64_t end = std::clamp<uint64_t>(start_of(column + 1), start_of(column) + 1, frames_.size());
    uint64_t& height = heights.emplace_back();
    for (uint64_t frame = start_of(column); frame < end; ++frame)
      height = std::max(height, cost_of(frames_[frame].work, cost));
  }
  return heights;
}

}  // namespace glidetrace::inspector
