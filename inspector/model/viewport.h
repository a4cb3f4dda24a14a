// How a picture lies in a pane: fitted, or zoomed and panned.
#pragma once

#include <algorithm>
#include <cmath>

#include "inspector/model/inspection.h"

namespace glidetrace::inspector {

// Points of the pane count from its centre.
class Viewport {
 public:
  static constexpr float kLeastZoom = 0.125F, kMostZoom = 128;

  // Comes before the others, each time that it is drawn.
  void lay_out(Size picture, ScreenPosition pane) {
    picture_ = picture;
    if (!fits_) return;
    zoom_ = std::min(pane.x / float(std::max(picture.width, 1)), pane.y / float(std::max(picture.height, 1)));
    zoom_ = std::clamp(zoom_, kLeastZoom, kMostZoom);
    centre_ = {float(picture.width) / 2, float(picture.height) / 2};
  }

  float zoom() const { return zoom_; }
  bool fits() const { return fits_; }
  void fit() { fits_ = true; }

  // What is under `point` stays there.
  void zoom_to(float zoom, ScreenPosition point = {}) {
    const ScreenPosition held = to_picture(point);
    zoom_ = std::clamp(zoom, kLeastZoom, kMostZoom);
    centre_on({held.x - point.x / zoom_, held.y - point.y / zoom_});
  }
  // In steps of the square root of two, so that it comes by 100%.
  void zoom_by(int steps, ScreenPosition point = {}) {
    zoom_to(std::exp2((std::round(2 * std::log2(zoom_)) + float(steps)) / 2), point);
  }
  void pan(ScreenPosition by) { centre_on({centre_.x - by.x / zoom_, centre_.y - by.y / zoom_}); }
  void centre_on(ScreenPosition at) {
    fits_ = false;
    centre_ = {std::clamp(at.x, 0.0F, float(picture_.width)), std::clamp(at.y, 0.0F, float(picture_.height))};
  }

  void centre_on_pixel(Pixel pixel) { centre_on({float(pixel.x) + 0.5F, float(pixel.y) + 0.5F}); }

  ScreenPosition to_pane(ScreenPosition at) const { return {(at.x - centre_.x) * zoom_, (at.y - centre_.y) * zoom_}; }
  ScreenPosition to_picture(ScreenPosition point) const {
    return {centre_.x + point.x / zoom_, centre_.y + point.y / zoom_};
  }
  std::optional<Pixel> pixel_at(ScreenPosition point) const {
    const auto [x, y] = to_picture(point);
    const bool inside = x >= 0 && y >= 0 && x < float(picture_.width) && y < float(picture_.height);
    return inside ? std::optional(Pixel{int(x), int(y)}) : std::nullopt;
  }

 private:
  Size picture_;
  float zoom_ = 1;
  ScreenPosition centre_;
  bool fits_ = true;
};

}  // namespace glidetrace::inspector
