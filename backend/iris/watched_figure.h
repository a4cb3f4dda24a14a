// A point, a line or a triangle as a Watcher sees it, and the sheet that it may be drawn on again.
#pragma once

#include "backend/iris/pixel/span.h"

namespace glidetrace::iris {

class Sheet {
 public:
  Sheet(Size size, Color backdrop);

  Surface surface() const;
  // With the pattern, the texture, the alpha test and the blending of this one.
  Pipeline pipeline_like(const Pipeline& model);
  Size size() const { return size_; }

 private:
  Size size_;
  std::vector<uint32_t> colors_;
  DepthPlane depth_;
};

class WatchedFigure final : public WatchedTriangle {
 public:
  // Outcomes are known only if the pipeline has pixels.
  WatchedFigure(const Machine& machine, const Pipeline& pipeline, const Figure& figure, Sheet* sheet);

  bool goes_to_texture() const override { return false; }
  ScreenPosition position(size_t corner) const override;
  float distance(size_t corner) const override;
  std::optional<EyePlace> eye_place(size_t corner) const override;
  std::array<float, 4> color(size_t corner) const override;
  Material material() const override;
  std::vector<SampledTexture> textures() const override;
  std::array<float, 2> texture_position(int unit, size_t corner) const override;
  void for_each_pixel(const Rect& area, const std::function<void(Pixel)>& visit) const override;
  void for_each_outcome(const Rect& area, const std::function<void(Pixel, Outcome)>& visit) const override;
  Attributes attributes(size_t corner) const override;
  void draw_on_sheet(std::span<const MovedCorner> polygon) const override;

 private:
  const Corner& at(size_t corner) const { return *figure_.corners[std::min(corner, figure_.count - 1)]; }
  void for_each_in_span(const Rect& area, const std::function<void(const Span&, int x)>& visit) const;

  const Machine& machine_;
  const Pipeline& pipeline_;
  const Figure& figure_;
  Sheet* sheet_;
  Rect place_;  // of the window in the picture
};

}  // namespace glidetrace::iris
