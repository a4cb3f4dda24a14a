// A stipple that turns by one bit for each pixel that a triangle covers, row by row.
#pragma once

#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// Counts the pixels of each triangle beforehand, so that another rasteriser may draw them in any order.
class RotatingStipple final : public Rasterizer {
 public:
  // `turns` is how far the pattern has turned since it was set.
  RotatingStipple(Rasterizer& next, uint8_t& turns) : next_(next), turns_(turns) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override { next_.clear(clear); }
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { next_.forget_texels(tmu, address, size); }
  PixelCounts finish() override { return next_.finish(); }

 private:
  Rasterizer& next_;
  uint8_t& turns_;
  Pipeline pipeline_;
  std::span<const Tmu> tmus_;
  Target target_;
};

}  // namespace glidetrace
