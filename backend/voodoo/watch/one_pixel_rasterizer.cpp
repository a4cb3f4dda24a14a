#include "backend/voodoo/watch/one_pixel_rasterizer.h"

#include <optional>

#include "backend/voodoo/set_up/samples.h"

namespace glidetrace {

void OnePixelRasterizer::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  const auto [x, y] = watch_.pixel;
  pipeline_ = &pipeline;
  narrowed_ = pipeline;
  narrowed_.clip = pipeline.clip & Rect{x, y, x + 1, y + 1};
  tmus_ = tmus;
  target_ = target;
  if (whole_) whole_->bind(pipeline, tmus, target);
}

void OnePixelRasterizer::draw(const Corner& a, const Corner& b, const Corner& c) {
  const Pixel pixel = watch_.pixel;
  std::array<std::optional<Stored>, kMaxSamples> found;
  for_each_sample(*pipeline_, a, b, c, [&](const Corner& first, const Corner& second, const Corner& third, int sample) {
    if (!set_up_triangle(narrowed_, first, second, third, triangle_, planes_) || !triangle_.covers(pixel.x, pixel.y))
      return;
    set_up_triangle(*pipeline_, first, second, third, triangle_, planes_);
    finish();
    const Stored before = found[sample].emplace(target_.at(pixel.x, pixel.y, sample));
    watch_.write(Fragment::Source::kTriangle, target_, sample,
                 shade_triangle_pixel(*pipeline_, tmus_, triangle_, pixel.x, pixel.y, before), pipeline_, tmus_);
  });
  if (!whole_) return;
  for (int sample = 0; sample < kMaxSamples; ++sample) {
    if (found[sample]) target_.set(pixel.x, pixel.y, sample, *found[sample]);
  }
  whole_->draw(a, b, c);
}

void OnePixelRasterizer::clear(const Clear& clear) {
  const Pixel pixel = watch_.pixel;
  if (clear.area.contains(pixel.x, pixel.y)) {
    finish();
    const Target target{clear.mask.color != 0 ? clear.target.color : nullptr, clear.target.aux};
    const VoodooFragment fragment{{.source = Fragment::Source::kClear, .before = watch_.value_in(target)}};
    clear.fill_rows(pixel.y, pixel.y + 1);
    watch_.tell(fragment, target);
  }
  if (whole_) whole_->clear(clear);
}

void OnePixelRasterizer::forget_texels(int tmu, uint32_t address, uint32_t size) {
  if (whole_) whole_->forget_texels(tmu, address, size);
}

PixelCounts OnePixelRasterizer::finish() {
  if (whole_) whole_->finish();
  return {};
}

}  // namespace glidetrace
