// Goes through one frame of a playback, draw by draw, and watches some of its pixels.
#pragma once

#include "replayer/compare/pixel_mismatch.h"
#include "replayer/playback/playback.h"

namespace glidetrace {

class FrameWalk final : Watcher {
 public:
  // As a rule only the pixels that a draw should be able to reach are looked at. A driver may reach others, so all of
  // its pixels are looked at after every so many draws, and after each of twice as many from `first_close_draw` on.
  static constexpr uint64_t kDrawsBetweenLooks = 128;

  struct Plan {
    uint64_t frame = 0;
    SurfaceName shown = SurfaceName::kBack;  // the buffer that the frame is made in
    NumberRange draws;                       // from its first call to its last draw
    uint64_t first_close_draw = 0;
    bool tells_blending = false;  // which takes time
  };

  // The playback may not be past the start of the frame.
  FrameWalk(Playback& playback, const Plan& plan, const Mismatch& pixels, const Progress& progress);

  // Returns false at the end of the frame.
  bool next_draw();
  // So many at once, which is much quicker. Afterwards changed() is empty.
  void pass_draws(uint64_t count);
  uint64_t call() const { return playback_.reader().number(); }
  uint64_t draws_passed() const { return draws_; }
  bool tells_blending() const { return watching_.has_value(); }
  // Whether the last draw was known to leave nothing of what was under it.
  bool covered() const { return watching_ && !blended_; }

  // Nothing while the window is too small for that pixel.
  std::optional<Samples> value(size_t index) const {
    return stored_[index] == kMissing ? std::nullopt : std::optional(values_[index]);
  }
  // The indices of those that the last draw was found to have changed.
  std::span<const uint32_t> changed() const { return changed_; }

 private:
  static constexpr uint64_t kMissing = uint64_t{1} << 32;

  void see(const WatchedTriangle& triangle) override { blended_ |= triangle.material().blends; }
  void look_at(const Rect& area);

  Playback& playback_;
  Plan plan_;
  const Mismatch& pixels_;
  Rect bounds_;
  std::vector<uint32_t> earlier_pixels_;  // how many of `pixels_` come before each within `bounds_`, and its end
  const Progress& progress_;
  std::optional<Watching> watching_;

  std::vector<uint64_t> stored_;
  std::vector<Samples> values_;
  std::vector<uint32_t> changed_;
  Rect unseen_;  // what a driver in the middle of a primitive has yet to show
  uint64_t draws_ = 0;
  bool blended_ = false;
  bool ended_ = false;
};

// Plays up to the end of a frame that is yet to come, and gives the plan of a walk through it. `buffer` is what is
// compared at that end.
std::optional<FrameWalk::Plan> play_and_plan(Playback& playback, uint64_t frame, SurfaceName buffer);

}  // namespace glidetrace
