// A playback that goes through one frame, draw by draw, and watches some of its pixels.
#pragma once

#include "replayer/playback/playback.h"
#include "replayer/regress/pixel_mismatch.h"

namespace glidetrace {

class FrameWalk {
 public:
  // As a rule only the pixels that a draw should be able to reach are looked at. A driver may reach others, so all of
  // its pixels are looked at after every so many draws, and after each of twice as many from `first_close_draw` on.
  static constexpr uint64_t kDrawsBetweenLooks = 128;

  struct Plan {
    uint64_t frame = 0;
    SurfaceName shown = SurfaceName::kBack;  // the buffer that the frame is made in
    NumberRange draws;                       // from its first call to its last draw
    uint64_t first_close_draw = 0;
  };

  FrameWalk(const PlaybackSource& source, const Plan& plan, const Mismatch& pixels, const Progress& progress);

  // Null at the end of the frame.
  const Call* next_draw();
  uint64_t draws_passed() const { return draws_; }

  // One for each pixel, or kMissing while the window is too small for it.
  static constexpr uint64_t kMissing = uint64_t{1} << 32;
  std::span<const uint64_t> values() const { return values_; }
  const PixelFormat& format() const { return format_; }
  uint64_t hash() const { return hash_; }
  // The indices of those that the last draw was found to have changed.
  std::span<const size_t> changed() const { return changed_; }

  const Playback& playback() const { return playback_; }

 private:
  std::span<const MismatchedPixel> pixels_in_row(int y, const Rect& area) const;
  void look_at(const Rect& area);

  Playback playback_;
  Plan plan_;
  const Mismatch& pixels_;
  Rect bounds_;
  std::vector<size_t> row_starts_;  // in `pixels_`, from the top of `bounds_` to past its bottom
  const Progress& progress_;

  std::vector<uint64_t> values_;
  PixelFormat format_;
  uint64_t hash_ = 0;
  std::vector<size_t> changed_;
  uint64_t draws_ = 0;
  bool ended_ = false;
};

}  // namespace glidetrace
