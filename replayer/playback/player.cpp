#include "replayer/playback/player.h"

#include "replayer/seek/seeker.h"

namespace glidetrace {

Player::Player(const Path& trace, const RasterOptions& options, Progress progress)
    : reader_(trace), options_(options), gpu_(make_gpu(reader_.header(), options)), progress_(std::move(progress)) {}

Player::~Player() = default;

const Call* Player::step_run() { return step_run_before(kEndless); }

const Call* Player::step_run_before(uint64_t call) {
  const Call* run = reader_.next_run(call - reader_.calls_read());
  if (run != nullptr) gpu_->execute_run(*run);
  return run;
}

const Call* Player::step_frame() {
  const Call* run = step_run();
  while (run != nullptr && !run->ends_frame) run = step_run();
  return run;
}

const Call* Player::step_frame_in(const CallSet& frames) {
  const uint64_t frame = frames.first_from(reader_.frames_read());
  return frame != kEndless && play_to_frame(frame) ? step_frame() : nullptr;
}

bool Player::play_to_frame(uint64_t frame) {
  skip_to_frame(frame);
  while (reader_.frames_read() < frame && step_frame() != nullptr) continue;
  return reader_.frames_read() >= frame;
}

Seeker& Player::seeker() {
  if (!seeker_) seeker_ = std::make_unique<Seeker>(reader_.path(), options_, CacheOptions::of_user(), progress_);
  return *seeker_;
}

FrameStart Player::reach(uint64_t frame, Need need) {
  const bool draws = options_.draws && (!options_.only_for_textures || state().can_draw_to_textures());
  return seeker().reach(frame, draws ? Need::kPixels : need);
}

std::optional<Provenance> Player::skip_ahead(uint64_t frame, uint64_t last_call, Need need) {
  if (frame <= reader_.frames_read() + kNearFrames) return std::nullopt;
  FrameStart start = reach(frame, need);
  if (start.call <= reader_.calls_read() || start.call > last_call) return std::nullopt;
  jump(start);
  return std::move(start.snapshot.provenance);
}

std::optional<Provenance> Player::skip_to_frame(uint64_t frame, Need need) { return skip_ahead(frame, kEndless, need); }

std::optional<Provenance> Player::skip_to_call(uint64_t call, Need need) {
  if (call <= std::max(reader_.calls_read() + kNearFrames, near_calls_end_)) return std::nullopt;
  near_calls_end_ = call;
  return skip_ahead(frame_of(call), call, need);
}

Provenance Player::jump_to_frame(uint64_t frame, Need need) {
  FrameStart start = reach(frame, need);
  jump(start);
  return std::move(start.snapshot.provenance);
}

uint64_t Player::frame_of(uint64_t call) { return seeker().frame_of(call); }

void Player::jump(std::span<const Index::Segment> segments, uint64_t call, const GpuState& state) {
  gpu_->restore(state);
  // At the very start, only a reader that has gone on knows a segment.
  reader_.seek_before(segments.empty() ? reader_.segments_passed() : segments, call);
  while (reader_.calls_read() < call && pass() != nullptr) continue;
  near_calls_end_ = 0;
}

void Player::jump(const FrameStart& start) {
  jump(start.segments, start.call, *start.snapshot.state);
  for (const std::string& warning : start.warnings) gpu_->diagnostics().warn("{}", warning);
}

}  // namespace glidetrace
