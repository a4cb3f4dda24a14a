#pragma once

#include <array>

#include "backend/voodoo/watch/tap.h"

namespace glidetrace {

ScreenPosition screen_position(const Pipeline& p, const Corner& corner);

// The chip's triangle as a watcher sees it.
class TappedTriangle final : public WatchedTriangle {
 public:
  TappedTriangle(Tap& tap, const std::array<const Corner*, 3>& corners)
      : tap_(tap), p_(*tap.pipeline_), corners_(corners) {}

  bool goes_to_texture() const override { return p_.target == BufferName::kTexture; }
  ScreenPosition position(size_t corner) const override { return screen_position(p_, *corners_[corner]); }
  float distance(size_t corner) const override;
  std::array<float, 4> color(size_t corner) const override;
  Material material() const override;
  std::vector<SampledTexture> textures() const override;
  std::array<float, 2> texture_position(int unit, size_t corner) const override;
  void for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const override;
  void for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const override;
  Attributes attributes(size_t corner) const override;
  void draw_on_sheet(std::span<const MovedCorner> polygon) const override;

 private:
  template <class Visit>
  void scan(const Rect& area, Visit visit) const;

  Tap& tap_;
  const Pipeline& p_;
  std::array<const Corner*, 3> corners_;
};

}  // namespace glidetrace
