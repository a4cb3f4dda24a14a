// Snapshots of the starts of frames, as many as fit a budget.
#pragma once

#include <map>

#include "format/trace/trace_reader.h"
#include "replayer/analysis/provenance.h"

namespace glidetrace {

class Checkpoints {
 public:
  static constexpr size_t kDefaultBudget = 320 * kMebibyte;

  Checkpoints(Snapshot start, size_t budget) : budget_(budget) { snapshots_.emplace(0, std::move(start)); }

  // The first call of each frame that has been reached.
  std::span<const uint64_t> frame_starts() const { return frame_starts_; }
  // The last of them that starts at or before a call.
  uint64_t frame_of(uint64_t call) const;
  std::span<const Index::Segment> segments() const { return segments_; }
  // The last at or before a frame, with the number of its own.
  const std::pair<const uint64_t, Snapshot>& nearest(uint64_t frame) const {
    return *std::prev(snapshots_.upper_bound(frame));
  }
  size_t bytes() const { return bytes_; }

  // `reader` has just ended the last frame that had been reached. Returns whether keep() is due.
  bool note_frame_start(const TraceReader& reader);
  void keep(Snapshot snapshot);

 private:
  std::vector<uint64_t> frame_starts_{0};
  std::vector<Index::Segment> segments_;
  std::map<uint64_t, Snapshot> snapshots_;  // by the frame that they come before
  size_t budget_;
  size_t bytes_ = 0;
  uint64_t interval_ = 8;  // in frames
};

}  // namespace glidetrace
