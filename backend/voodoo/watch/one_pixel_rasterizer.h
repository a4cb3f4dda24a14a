#pragma once

#include <array>
#include <memory>
#include <span>

#include "backend/voodoo/raster/rasterizer.h"
#include "backend/voodoo/watch/pixel_watch.h"

namespace glidetrace {

// Draws one pixel through the reference pipeline, and tells of each time that it is touched.
class OnePixelRasterizer final : public Rasterizer {
 public:
  // `whole` draws all pixels, for a board on which they can come back as texels. It may be null.
  OnePixelRasterizer(const PixelWatch& watch, std::unique_ptr<Rasterizer> whole)
      : watch_(watch), whole_(std::move(whole)) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override;
  void forget_texels(int tmu, uint32_t address, uint32_t size) override;
  PixelCounts finish() override;

 private:
  const PixelWatch& watch_;
  std::unique_ptr<Rasterizer> whole_;
  const Pipeline* pipeline_ = nullptr;
  Pipeline narrowed_;
  std::span<const Tmu> tmus_;
  Target target_;
  Triangle triangle_;
  std::array<TexturePlanes, kMaxTmus> planes_;
};

}  // namespace glidetrace
