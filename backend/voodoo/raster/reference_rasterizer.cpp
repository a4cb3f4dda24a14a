#include "backend/voodoo/raster/reference_rasterizer.h"

#include "backend/voodoo/pixel/pixel.h"
#include "backend/voodoo/set_up/samples.h"

namespace glidetrace {

void ReferenceRasterizer::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  tmus_ = tmus;
  target_ = target;
}

void ReferenceRasterizer::draw(const Corner& a, const Corner& b, const Corner& c) {
  for_each_sample(*pipeline_, a, b, c, [this](auto&&... moved) { draw_sample(moved...); });
}

void ReferenceRasterizer::draw_sample(const Corner& a, const Corner& b, const Corner& c, int sample) {
  Triangle triangle;
  std::array<TexturePlanes, kMaxTmus> planes;
  if (!set_up_triangle(*pipeline_, a, b, c, triangle, planes)) return;
  for (int y = triangle.bounds.top; y < triangle.bounds.bottom; ++y) {
    for (int x = triangle.bounds.left; x < triangle.bounds.right; ++x) {
      if (!triangle.covers(x, y)) continue;
      const PixelStory story = shade_triangle_pixel(*pipeline_, tmus_, triangle, x, y, target_.at(x, y, sample));
      target_.set(x, y, sample, story.result);
      ++counts_.in;
      count_verdict(story.verdict, counts_);
    }
  }
}

}  // namespace glidetrace
