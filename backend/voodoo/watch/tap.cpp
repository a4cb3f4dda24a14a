#include "backend/voodoo/watch/tap.h"

#include <algorithm>
#include <utility>

#include "backend/voodoo/watch/tapped_triangle.h"

namespace glidetrace {
namespace {

// The title's own, but with a W buffer whatever it had, and without fog.
Pipeline pipeline_for_sheet(Pipeline p, const Rect& bounds) {
  const bool is_solid = p.aux_write == AuxWrite::kDepth || p.blend.destination == BlendFactor::kZero;
  p.clip = bounds;
  p.screen_height = bounds.bottom;
  p.bits = ColorBits::k565;
  p.samples = 1;
  p.sample_mask = 1;
  p.color_mask = 0xFFFFFFFF;
  p.stencil.reset();
  p.stipple_turns.reset();
  p.upside_down = p.compare_to_bias = p.subtracts_dither = false;
  p.iterates_w = true;
  p.depth = DepthSource::kW;
  p.depth_test = Compare::kLessEqual;
  p.depth_bias = is_solid ? 0 : -8;  // Later passes lie on the first.
  p.aux_write = is_solid ? AuxWrite::kDepth : AuxWrite::kNone;
  p.fog = FogSource::kNone;
  return p;
}

}  // namespace

void Tap::divert(Size size, Color backdrop) {
  settle();
  sheet_ = Sheet{PixelBuffer(size), PixelBuffer(size)};
  for (int y = 0; y < size.height; ++y) {
    std::ranges::fill(sheet_->color.row(y), truncate_to_565(backdrop));
    std::ranges::fill(sheet_->depth.row(y), 0xFFFF);
  }
}

Surface Tap::sheet() {
  settle();
  return sheet_ ? sheet_->color.as_surface() : Surface();
}

void Tap::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  tmus_ = tmus;
  target_ = target;
  if (watcher_ != nullptr) {
    watcher_->end_batch();
    watcher_->start_batch();
  }
  if (!next_) return;
  if (!is_diverted()) return next_->bind(pipeline, tmus, target);
  sheet_->pipeline = pipeline_for_sheet(pipeline, sheet_->color.bounds());
  next_->bind(sheet_->pipeline, tmus, {&sheet_->color, &sheet_->depth});
}

void Tap::draw(const Corner& a, const Corner& b, const Corner& c) {
  if (watcher_ != nullptr && (!sheet_ || is_diverted())) watcher_->see(TappedTriangle(*this, {&a, &b, &c}));
  if (next_ && !is_diverted()) next_->draw(a, b, c);
}

void Tap::clear(const Clear& clear) {
  if (next_) next_->clear(clear);
}

void Tap::forget_texels(int tmu, uint32_t address, uint32_t size) {
  if (next_) next_->forget_texels(tmu, address, size);
}

void Tap::settle() {
  if (next_) counts_ += next_->finish();
}

PixelCounts Tap::finish() {
  if (watcher_ != nullptr) watcher_->end_batch();
  settle();
  return std::exchange(counts_, {});
}

}  // namespace glidetrace
