#include "replayer/regress/frame_walk.h"

#include <xxhash.h>

#include <algorithm>

namespace glidetrace {
namespace {

uint64_t hash_of_pixel(size_t index, uint64_t value) { return XXH3_64bits_withSeed(&value, sizeof value, index); }

}  // namespace

FrameWalk::FrameWalk(const PlaybackSource& source, const Plan& plan, const Mismatch& pixels, const Progress& progress)
    : playback_(source, progress),
      plan_(plan),
      pixels_(pixels),
      bounds_(bounds_of(pixels)),
      progress_(progress),
      values_(pixels.size(), kMissing) {
  for (int y = bounds_.top; y <= bounds_.bottom; ++y)
    row_starts_.push_back(size_t(std::ranges::lower_bound(pixels, y, {}, &MismatchedPixel::y) - pixels.begin()));
  playback_.keep_warnings_out_of_log();
  ended_ = !playback_.play_to_frame(plan.frame);
  look_at(kAnywhere);
}

const Call* FrameWalk::next_draw() {
  const TraceReader& reader = playback_.reader();
  Rect area;
  const auto note_area = [&](const Call& call) {
    if (draws(call)) area = area | playback_.area_changed_by(call);
    if (call.role() == Role::kOpens) area = kAnywhere;
  };
  while (!ended_) {
    const Call* call = playback_.step(note_area);
    ended_ = call == nullptr || call->ends_frame;
    if (call == nullptr || !draws(*call)) continue;
    const bool is_close = draws_ - plan_.first_close_draw < 2 * kDrawsBetweenLooks;
    const bool is_due = ++draws_ % kDrawsBetweenLooks == 0 || reader.number() == plan_.draws.last;
    if (is_due)
      progress_(double(reader.number() - plan_.draws.first) / double(plan_.draws.last - plan_.draws.first + 1),
                plan_.frame);
    look_at(playback_.has_driver() && (is_close || is_due) ? kAnywhere : area);
    return call;
  }
  return nullptr;
}

std::span<const MismatchedPixel> FrameWalk::pixels_in_row(int y, const Rect& area) const {
  const size_t start = row_starts_[y - bounds_.top];
  const auto row = std::span(pixels_).subspan(start, row_starts_[y - bounds_.top + 1] - start);
  return {std::ranges::lower_bound(row, area.left, {}, &MismatchedPixel::x),
          std::ranges::lower_bound(row, area.right, {}, &MismatchedPixel::x)};
}

void FrameWalk::look_at(const Rect& area) {
  const Rect within = area & bounds_;
  changed_.clear();
  std::optional<Surface> buffer;
  for (int y = within.top; !within.empty() && y < within.bottom; ++y) {
    for (const MismatchedPixel& pixel : pixels_in_row(y, within)) {
      if (!buffer) format_ = buffer.emplace(playback_.buffer(plan_.shown, within)).format();
      const uint64_t value = buffer->bounds().contains(pixel.x, y) ? buffer->at(pixel.x, y) : kMissing;
      const auto index = static_cast<size_t>(&pixel - pixels_.data());
      if (value == values_[index]) continue;
      hash_ += hash_of_pixel(index, value) - hash_of_pixel(index, std::exchange(values_[index], value));
      changed_.push_back(index);
    }
  }
}

}  // namespace glidetrace
