#include "replayer/analysis/timeline.h"

#include <algorithm>

namespace glidetrace {
namespace {

size_t bytes_beyond(const Machine& machine, const Machine& earlier) {
  constexpr size_t kBytesForResidentLevel = 80;
  const PixelBuffer& buffer = machine.buffers[BufferName::kAux];
  size_t bytes =
      sizeof machine + (machine.buffers.color_count() + 1) * 2 * size_t(buffer.stride() * buffer.size().height);
  for (size_t tmu = 0; tmu < machine.tmus.size(); ++tmu) {
    bytes += sizeof(Tmu) + machine.tmus[tmu].memory.bytes_not_in(earlier.tmus[tmu].memory) +
             machine.tmus[tmu].resident.size() * kBytesForResidentLevel;
  }
  return bytes;
}

}  // namespace

Timeline::Timeline(const Path& trace, const RasterOptions& options, size_t budget)
    : reader_(trace),
      voodoo_(reader_->header().api, reader_->header().board, make_rasterizer(options)),
      budget_(budget) {
  checkpoints_.emplace(0, voodoo_.machine());
}

const Call* Timeline::step() {
  const Call* call = reader_->next();
  if (call == nullptr) return nullptr;
  voodoo_.execute(*call);
  ++work_;
  if (call->ends_frame && reader_->frames_read() == frame_starts_.size()) note_frame_start();
  return call;
}

// When the budget is used up, every other checkpoint goes and they come half as often.
void Timeline::note_frame_start() {
  const uint64_t frame = frame_starts_.size();
  frame_starts_.push_back(reader_->calls_read());
  if (frame % interval_ != 0) return;
  bytes_ += bytes_beyond(voodoo_.machine(), checkpoints_.rbegin()->second);
  checkpoints_.emplace(frame, voodoo_.machine());
  while (bytes_ > budget_ && checkpoints_.size() > 1) {
    interval_ *= 2;
    std::erase_if(checkpoints_, [&](const auto& each) { return each.first % interval_ != 0; });
    count_bytes();
  }
}

void Timeline::count_bytes() {
  bytes_ = 0;
  for (auto each = std::next(checkpoints_.begin()); each != checkpoints_.end(); ++each)
    bytes_ += bytes_beyond(each->second, std::prev(each)->second);
}

void Timeline::restore(uint64_t call, const Machine& machine) {
  voodoo_.restore(machine);
  if (reader_->stored_index()) {
    reader_->seek_before(*reader_->stored_index(), call);
  } else if (reader_->calls_read() > call) {
    reader_.emplace(Path(reader_->path()));
  }
  while (reader_->calls_read() < call && reader_->next() != nullptr) continue;
}

bool Timeline::seek(uint64_t call) {
  const uint64_t frame = std::ranges::upper_bound(frame_starts_, call) - frame_starts_.begin() - 1;
  const uint64_t now = reader_->calls_read();
  const auto& [nearest, machine] = *std::prev(checkpoints_.upper_bound(frame));
  if (visited_ && visited_->first == frame && (now > call || now < frame_starts_[frame])) {
    restore(frame_starts_[frame], visited_->second);
  } else if (now > call || now < frame_starts_[nearest]) {
    restore(frame_starts_[nearest], machine);
    while (reader_->frames_read() < frame && step() != nullptr) continue;
    visited_.emplace(frame, voodoo_.machine());
  }
  while (reader_->calls_read() < call) {
    if (step() == nullptr) return false;
  }
  return true;
}

bool Timeline::seek_frame(uint64_t frame) {
  seek(frame_starts_[std::min<uint64_t>(frame, frame_starts_.size() - 1)]);
  while (reader_->frames_read() < frame) {
    if (step() == nullptr) return false;
  }
  return true;
}

}  // namespace glidetrace
