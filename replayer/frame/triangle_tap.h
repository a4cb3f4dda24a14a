// Passes all on to another rasteriser, and shows each triangle to a watcher first.
#pragma once

#include <functional>
#include <memory>
#include <utility>

#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

using Corners = std::array<Corner, 3>;

class TriangleTap final : public Rasterizer {
 public:
  explicit TriangleTap(std::unique_ptr<Rasterizer> next) : next_(std::move(next)) {}

  // Null for none.
  void watch(std::function<void(const Corners&)> watcher) { watcher_ = std::move(watcher); }

  // For the watcher.
  const Pipeline& pipeline() const { return *pipeline_; }
  std::span<const Tmu> tmus() const { return tmus_; }
  // With all earlier triangles in it.
  Target settled_target() {
    counts_ += next_->finish();
    return target_;
  }

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override {
    pipeline_ = &pipeline;
    tmus_ = tmus;
    target_ = target;
    next_->bind(pipeline, tmus, target);
  }
  void draw(const Corner& a, const Corner& b, const Corner& c) override {
    if (watcher_) watcher_({a, b, c});
    next_->draw(a, b, c);
  }
  void clear(const Clear& clear) override { next_->clear(clear); }
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { next_->forget_texels(tmu, address, size); }
  PixelCounts finish() override { return std::exchange(counts_ += next_->finish(), {}); }

 private:
  std::unique_ptr<Rasterizer> next_;
  std::function<void(const Corners&)> watcher_;
  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  Target target_;
  PixelCounts counts_;
};

}  // namespace glidetrace
