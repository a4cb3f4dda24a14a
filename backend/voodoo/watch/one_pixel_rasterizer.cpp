#include "backend/voodoo/watch/one_pixel_rasterizer.h"

namespace glidetrace {

void OnePixelRasterizer::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  const auto [x, y] = watch_.pixel;
  pipeline_ = &pipeline;
  narrowed_ = pipeline;
  narrowed_.clip = pipeline.clip & Rect{x, y, x + 1, y + 1};
  tmus_ = tmus;
  target_ = target;
}

void OnePixelRasterizer::draw(const Corner& a, const Corner& b, const Corner& c) {
  const auto [x, y] = watch_.pixel;
  if (!set_up_triangle(narrowed_, a, b, c, triangle_, planes_) || !triangle_.covers(x, y)) return;
  set_up_triangle(*pipeline_, a, b, c, triangle_, planes_);
  uint16_t& color = target_.color->row(y)[x];
  uint16_t& aux = target_.aux->row(y)[x];
  const PixelStory story = shade_triangle_pixel(*pipeline_, tmus_, triangle_, x, y, {color, aux});
  watch_.tell(Fragment::Source::kTriangle, target_.color, {color, aux}, story, pipeline_);
  color = story.result.color;
  aux = story.result.aux;
}

void OnePixelRasterizer::clear(const Clear& clear) {
  const Pixel pixel = watch_.pixel;
  if (!clear.area.contains(pixel.x, pixel.y)) return;
  const auto stored = [&] {
    return Stored{clear.target.color != nullptr ? clear.target.color->row(pixel.y)[pixel.x] : uint16_t{0},
                  buffers_[BufferName::kAux].row(pixel.y)[pixel.x]};
  };
  const Stored before = stored();
  clear.fill_rows(pixel.y, pixel.y + 1);
  watch_.tell(Fragment::Source::kClear, clear.target.color, before, {.result = stored()}, nullptr);
}

}  // namespace glidetrace
