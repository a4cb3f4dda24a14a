#pragma once

#include <memory>
#include <optional>
#include <span>

#include "backend/voodoo/raster/rasterizer.h"
#include "backend/watcher.h"

namespace glidetrace {

// Shows each triangle to a watcher, and passes all on to another rasteriser if there is one.
class Tap final : public Rasterizer {
 public:
  explicit Tap(std::unique_ptr<Rasterizer> next) : next_(std::move(next)) {}

  void watch(Watcher* watcher) { watcher_ = watcher; }
  void pass_to(std::unique_ptr<Rasterizer> next) { next_ = std::move(next); }
  // As those of Gpu.
  void divert(Size size, Color backdrop);
  Surface sheet();

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void clear(const Clear& clear) override;
  void forget_texels(int tmu, uint32_t address, uint32_t size) override;
  PixelCounts finish() override;

 private:
  friend class TappedTriangle;

  struct Sheet {
    PixelBuffer color;
    PixelBuffer depth;
    Pipeline pipeline;
  };

  // Textures are still drawn to, since they may be on the triangles that the watcher gets.
  bool is_diverted() const { return sheet_ && pipeline_->target != BufferName::kTexture; }
  void settle();

  std::unique_ptr<Rasterizer> next_;
  Watcher* watcher_ = nullptr;
  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  Target target_;
  PixelCounts counts_;
  std::optional<Sheet> sheet_;
};

}  // namespace glidetrace
