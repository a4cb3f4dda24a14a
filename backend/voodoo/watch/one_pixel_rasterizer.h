#pragma once

#include <array>
#include <span>

#include "backend/voodoo/raster/rasterizer.h"
#include "backend/voodoo/watch/pixel_watch.h"

namespace glidetrace {

// Draws one pixel alone, through the reference pipeline, and tells of each time that it is touched.
class OnePixelRasterizer final : public Rasterizer {
 public:
  OnePixelRasterizer(const PixelWatch& watch, const FrameBuffers& buffers) : watch_(watch), buffers_(buffers) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override;
  void forget_texels(int /*tmu*/, uint32_t /*address*/, uint32_t /*size*/) override {}
  PixelCounts finish() override { return {}; }

 private:
  const PixelWatch& watch_;
  const FrameBuffers& buffers_;
  const Pipeline* pipeline_ = nullptr;
  Pipeline narrowed_;
  std::span<const Tmu> tmus_;
  Target target_;
  Triangle triangle_;
  std::array<TexturePlanes, kMaxTmus> planes_;
};

}  // namespace glidetrace
