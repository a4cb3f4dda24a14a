#include "replayer/regress/frame_walk.h"

#include <numeric>

namespace glidetrace {

FrameWalk::FrameWalk(Playback& playback, const Plan& plan, const Mismatch& pixels, const Progress& progress)
    : playback_(playback),
      plan_(plan),
      pixels_(pixels),
      bounds_(bounds_of(pixels)),
      earlier_pixels_(size_t(bounds_.width()) * size_t(bounds_.height()) + 1),
      progress_(progress),
      stored_(pixels.size(), kMissing),
      values_(pixels.size()),
      ended_(!playback.play_to_frame(plan.frame)) {
  for (const MismatchedPixel& pixel : pixels)
    earlier_pixels_[(pixel.y - bounds_.top) * bounds_.width() + pixel.x - bounds_.left + 1] = 1;
  std::partial_sum(earlier_pixels_.begin(), earlier_pixels_.end(), earlier_pixels_.begin());
  if (plan.tells_blending) watching_.emplace(playback.gpu(), static_cast<Watcher&>(*this));
  look_at(kAnywhere);
}

bool FrameWalk::next_draw() {
  Rect area;
  const auto note_area = [&](const Call& call) {
    if (draws(call)) area = area | playback_.gpu().area_changed_by(call);
    if (call.role() == Role::kOpens) area = kAnywhere;
  };
  changed_.clear();
  blended_ = false;
  while (!ended_) {
    const Call* played = playback_.step(note_area);
    ended_ = played == nullptr || played->ends_frame;
    if (played == nullptr || !draws(*played)) continue;
    const bool is_close = draws_ - plan_.first_close_draw < 2 * kDrawsBetweenLooks;
    const bool is_due = ++draws_ % kDrawsBetweenLooks == 0 || call() == plan_.draws.last;
    if (is_due)
      progress_(double(call() - plan_.draws.first) / double(plan_.draws.last - plan_.draws.first + 1), plan_.frame);
    look_at(playback_.has_driver() && (is_close || is_due) ? kAnywhere : area);
    return true;
  }
  return false;
}

void FrameWalk::pass_draws(uint64_t count) {
  for (const uint64_t end = draws_ + count; !ended_ && draws_ < end;) {
    const Call* run = playback_.step_run_before(playback_.reader().calls_read() + end - draws_);
    ended_ = run == nullptr || run->ends_frame;
    if (run != nullptr && draws(*run)) draws_ += run->repeat;
  }
  look_at(kAnywhere);
  changed_.clear();
}

void FrameWalk::look_at(const Rect& area) {
  const Rect within = (area & bounds_) | std::exchange(unseen_, {});
  std::optional<Surface> buffer;
  for (int y = within.top; !within.empty() && y < within.bottom; ++y) {
    const int first = (y - bounds_.top) * bounds_.width() + within.left - bounds_.left;
    for (uint32_t index = earlier_pixels_[first], end = earlier_pixels_[first + within.width()]; index < end; ++index) {
      if (!buffer) buffer = playback_.buffer(plan_.shown, within);
      if (playback_.calls_unseen() > 0) {
        unseen_ = within;
        return;
      }
      const int x = pixels_[index].x;
      const uint64_t stored = buffer->bounds().contains(x, y) ? buffer->at(x, y) : kMissing;
      if (stored == std::exchange(stored_[index], stored)) continue;
      values_[index] = samples_of(buffer->format(), static_cast<uint32_t>(stored));
      changed_.push_back(index);
    }
  }
}

std::optional<FrameWalk::Plan> play_and_plan(Playback& playback, uint64_t frame, SurfaceName buffer) {
  if (!playback.play_to_frame(frame)) return std::nullopt;
  const TraceReader& reader = playback.reader();
  FrameWalk::Plan plan{.frame = frame, .shown = buffer, .draws = {reader.calls_read(), reader.calls_read()}};
  while (const Call* run = playback.step_run()) {
    if (draws(*run)) plan.draws.last = reader.calls_read() - 1;
    if (!run->ends_frame) continue;
    if (buffer == SurfaceName::kFront && run->kind() == Kind::kSwap) plan.shown = SurfaceName::kBack;
    return plan;
  }
  return std::nullopt;
}

}  // namespace glidetrace
