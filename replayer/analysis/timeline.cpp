#include "replayer/analysis/timeline.h"

#include <algorithm>

namespace glidetrace {

Timeline::Timeline(const Path& trace, const RasterOptions& options, size_t budget, Progress progress)
    : player_(trace, options, std::move(progress)),
      provenance_(player_.state()),
      checkpoints_(std::make_shared<Checkpoints>(snapshot(), budget)) {}

Timeline::Timeline(const Timeline& other, const RasterOptions& options, Interrupt interrupt, Progress progress)
    : Timeline(other.reader().path(), options, 0, std::move(progress)) {
  checkpoints_ = other.checkpoints_;
  interrupt_ = std::move(interrupt);
  gpu().diagnostics().keep_out_of_log();
}

const Call* Timeline::step(const std::function<void(const Call&)>& before) {
  if (interrupt_ && work_ % kCallsBetweenInterrupts == 0) interrupt_();
  const Call* call = before ? player_.step(before) : player_.step();
  if (call == nullptr) return nullptr;
  changed_state_ = provenance_.follow(gpu().state(), *call, reader().number());
  is_between_frames_ = call->ends_frame;
  ++work_;
  const bool is_new_frame = call->ends_frame && reader().frames_read() == checkpoints_->frame_starts().size();
  if (is_new_frame && checkpoints_->note_frame_start(reader())) checkpoints_->keep(snapshot());
  return call;
}

void Timeline::restore(uint64_t frame, const Snapshot& snapshot) {
  player_.jump(checkpoints_->segments(), checkpoints_->frame_starts()[frame], *snapshot.state);
  is_between_frames_ = true;
  provenance_ = snapshot.provenance;
}

bool Timeline::seek(uint64_t call) {
  const uint64_t frame = checkpoints_->frame_of(call);
  const uint64_t now = reader().calls_read();
  const auto is_outside = [&](uint64_t from) { return now > call || now < checkpoints_->frame_starts()[from]; };
  if (visited_ && visited_->first == frame && is_outside(frame)) {
    restore(frame, visited_->second);
  } else if (const auto& [nearest, start] = checkpoints_->nearest(frame); is_outside(nearest)) {
    restore(nearest, start);
    while (reader().calls_read() < checkpoints_->frame_starts()[frame] && step() != nullptr) continue;
    visited_.emplace(frame, snapshot());
  }
  while (reader().calls_read() < call) {
    if (step() == nullptr) return false;
  }
  return true;
}

bool Timeline::seek_frame(uint64_t frame) {
  const std::span<const uint64_t> starts = checkpoints_->frame_starts();
  const uint64_t now = reader().frames_read();
  if (frame < starts.size() + Player::kNearFrames) {
    seek(starts[std::min<uint64_t>(frame, starts.size() - 1)]);
  } else if (now < frame ? frame - now > Player::kNearFrames : now > frame || !is_between_frames_) {
    provenance_ = player_.jump_to_frame(frame);
    is_between_frames_ = true;
  }
  while (reader().frames_read() < frame) {
    if (step() == nullptr) return false;
  }
  return true;
}

uint64_t Timeline::frame_of(uint64_t call) {
  return call < checkpoints_->frame_starts().back() ? checkpoints_->frame_of(call) : player_.frame_of(call);
}

}  // namespace glidetrace
