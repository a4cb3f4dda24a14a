#include "interceptor/frame_clock.h"

namespace glidetrace {

bool FrameClock::ends_before(const Call& call, const Rect& written) const {
  if (!screen_changed_) return false;
  if (call.role() == Role::kOpens || call.role() == Role::kCloses || call.role() == Role::kStops) return true;
  if (call.role() == Role::kReadsInput) return true;
  if (call.changes_screen && call.kind() == Kind::kClear) return written.empty();
  for (int y = written.top; !written.empty() && y < std::min(written.bottom, static_cast<int>(written_.size())); ++y) {
    if (written.left < written_[y].second && written_[y].first < written.right) return true;
  }
  return false;
}

bool FrameClock::ends_after(const Call& call, const Rect& written, bool window_open) {
  screen_changed_ |= call.changes_screen;
  if (!written.empty() && call.kind() != Kind::kClear) {
    written_.resize(std::max(written_.size(), static_cast<size_t>(written.bottom)));
    for (int y = written.top; y < written.bottom; ++y) {
      auto& [left, right] = written_[y];
      left = left == right ? written.left : std::min(left, written.left);
      right = std::max(right, written.right);
    }
  }
  if (call.kind() == Kind::kSwap) return window_open;
  const bool finishes = call.role() == Role::kWaits && call.kind() == Kind::kControl;
  return screen_changed_ && (finishes || call.role() == Role::kEndsPixelAccess);
}

void FrameClock::start_frame() {
  ++frames_ended_;
  screen_changed_ = false;
  written_.clear();
}

}  // namespace glidetrace
