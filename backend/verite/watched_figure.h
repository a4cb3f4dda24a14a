// A primitive as a Watcher sees it, and the sheet that it may be drawn on again.
#pragma once

#include <functional>

#include "backend/verite/pixel/pixel.h"

namespace glidetrace::redline {

class Sheet {
 public:
  Sheet(Size size, Color backdrop);

  Surface surface() const { return {colors_.size, kPixels8888, memory_, colors_.stride}; }
  // With the texture, the tests of colour and the blending of this one.
  Pipeline pipeline_like(const Pipeline& model);

 private:
  Plane colors_;
  Plane depths_;
  Buffer memory_;
};

class WatchedFigure final : public WatchedTriangle {
 public:
  // `wait` ends all earlier drawing, or returns false if there are no pixels.
  WatchedFigure(const Machine& machine, const Pipeline& pipeline, const Figure& figure, std::span<const Corner> corners,
                Sheet* sheet, std::function<bool()> wait)
      : machine_(machine),
        pipeline_(pipeline),
        figure_(figure),
        corners_(corners),
        sheet_(sheet),
        wait_(std::move(wait)) {}

  bool goes_to_texture() const override { return machine_.drawn_to() == SurfaceName::kTexture; }
  ScreenPosition position(size_t corner) const override;
  float distance(size_t corner) const override { return 1 / at(corner).values[kQ]; }
  std::array<float, 4> color(size_t corner) const override;
  Material material() const override;
  std::vector<SampledTexture> textures() const override;
  std::array<float, 2> texture_position(int unit, size_t corner) const override;
  void for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const override;
  void for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const override;
  Attributes attributes(size_t corner) const override;
  void draw_on_sheet(std::span<const MovedCorner> polygon) const override;

 private:
  const Corner& at(size_t corner) const { return corners_[std::min(corner, corners_.size() - 1)]; }
  void for_each_in_span(const Rect& area, const std::function<void(const Span&, int x)>& visit) const;

  const Machine& machine_;
  const Pipeline& pipeline_;
  const Figure& figure_;
  std::span<const Corner> corners_;
  Sheet* sheet_;
  std::function<bool()> wait_;
};

}  // namespace glidetrace::redline
