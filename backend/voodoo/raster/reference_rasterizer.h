#pragma once

#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// Draws at once, a pixel at a time, through the reference pipeline.
class ReferenceRasterizer final : public Rasterizer {
 public:
  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override { clear.fill_rows(clear.area.top, clear.area.bottom); }
  void forget_texels(int /*tmu*/, uint32_t /*address*/, uint32_t /*size*/) override {}
  PixelCounts finish() override { return std::exchange(counts_, {}); }

 private:
  void draw_sample(const Corner& a, const Corner& b, const Corner& c, int sample);

  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  Target target_;
  PixelCounts counts_;
};

}  // namespace glidetrace
