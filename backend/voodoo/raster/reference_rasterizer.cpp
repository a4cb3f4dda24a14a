#include "backend/voodoo/raster/reference_rasterizer.h"

#include "backend/voodoo/pixel/pixel.h"

namespace glidetrace {

void ReferenceRasterizer::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  tmus_ = tmus;
  target_ = target;
}

void ReferenceRasterizer::draw(const Corner& a, const Corner& b, const Corner& c) {
  Triangle triangle;
  std::array<TexturePlanes, kMaxTmus> planes;
  if (!set_up_triangle(*pipeline_, a, b, c, triangle, planes)) return;
  for (int y = triangle.bounds.top; y < triangle.bounds.bottom; ++y) {
    const std::span<uint16_t> color = target_.color->row(y);
    const std::span<uint16_t> aux = target_.aux->row(y);
    for (int x = triangle.bounds.left; x < triangle.bounds.right; ++x) {
      if (!triangle.covers(x, y)) continue;
      const PixelStory story = shade_triangle_pixel(*pipeline_, tmus_, triangle, x, y, {color[x], aux[x]});
      color[x] = story.result.color;
      aux[x] = story.result.aux;
      ++counts_.in;
      count_verdict(story.verdict, counts_);
    }
  }
}

}  // namespace glidetrace
