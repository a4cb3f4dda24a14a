#pragma once

#include "backend/voodoo/raster/fast/band_queue.h"
#include "backend/voodoo/raster/fast/texture_cache.h"
#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// Sets triangles up on the caller's thread, and has them drawn by vector kernels on all threads.
class FastRasterizer final : public Rasterizer {
 public:
  FastRasterizer(Kernel kernel, int threads) : kernel_(kernel), queue_(kernel, threads) {}

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override;
  void draw(const Corner& a, const Corner& b, const Corner& c) override;
  void draw_all(const Triangles& triangles) override;
  void clear(const Clear& clear) override;
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { textures_.forget(tmu, address, size); }
  PixelCounts finish() override;

 private:
  void draw_samples(const Corner& a, const Corner& b, const Corner& c);
  void add_triangle(const Corner& a, const Corner& b, const Corner& c, int first_column);
  std::span<TexturePlanes> spare_planes(JobBatch& batch) const;
  void hold_state(JobBatch& batch);
  void add_triangle_jobs(JobBatch& batch, size_t count);
  void publish_if_full(const JobBatch& batch);

  SetUpRoom room_;
  Kernel kernel_;
  TextureCache textures_;
  const Pipeline* pipeline_ = nullptr;
  std::span<const Tmu> tmus_;
  Target target_;
  std::shared_ptr<const DrawState> state_;  // made for the first triangle that needs it
  bool batch_holds_state_ = false;
  size_t batch_weight_ = 0;
  BandQueue queue_;
};

}  // namespace glidetrace
