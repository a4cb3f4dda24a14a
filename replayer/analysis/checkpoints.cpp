#include "replayer/analysis/checkpoints.h"

#include <algorithm>

namespace glidetrace {
namespace {

size_t bytes_beyond(const Snapshot& snapshot, const Snapshot& earlier) {
  return snapshot.state->bytes_beyond(*earlier.state) + snapshot.provenance.bytes();
}

}  // namespace

uint64_t Checkpoints::frame_of(uint64_t call) const {
  return static_cast<uint64_t>(std::ranges::upper_bound(frame_starts_, call) - frame_starts_.begin() - 1);
}

bool Checkpoints::note_frame_start(const TraceReader& reader) {
  const std::span<const Index::Segment> passed = reader.segments_passed();
  for (size_t i = segments_.size(); i < passed.size(); ++i) segments_.push_back(passed[i]);
  frame_starts_.push_back(reader.calls_read());
  return reader.frames_read() % interval_ == 0;
}

// When the budget is used up, every other one goes and they come half as often.
void Checkpoints::keep(Snapshot snapshot) {
  bytes_ += bytes_beyond(snapshot, snapshots_.rbegin()->second);
  snapshots_.emplace(frame_starts_.size() - 1, std::move(snapshot));
  while (bytes_ > budget_) {
    interval_ *= 2;
    std::erase_if(snapshots_, [&](const auto& each) { return each.first % interval_ != 0; });
    bytes_ = 0;
    for (auto each = std::next(snapshots_.begin()); each != snapshots_.end(); ++each)
      bytes_ += bytes_beyond(each->second, std::prev(each)->second);
  }
}

}  // namespace glidetrace
