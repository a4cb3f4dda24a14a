#include "backend/voodoo/raster/fast/fast_rasterizer.h"

#include "backend/voodoo/set_up/samples.h"

namespace glidetrace {
namespace {

// In pixels to draw and bytes of new textures. It gets big triangles under way early, and bounds the memory
// of textures that have left the cache and are still waiting to be drawn with.
constexpr size_t kHeaviestBatch = 512 * kKibibyte;
// Fewer triangles than this are set up sooner one by one.
constexpr size_t kFewestAtOnce = 3;

}  // namespace

void FastRasterizer::bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) {
  pipeline_ = &pipeline;
  tmus_ = tmus;
  target_ = target;
  state_.reset();
  batch_holds_state_ = false;
}

[[gnu::noinline]] void FastRasterizer::hold_state(JobBatch& batch) {
  if (!state_) {
    std::array<std::shared_ptr<const DecodedTexture>, kMaxTmus> textures;
    for (int tmu = 0; tmu < pipeline_->tmu_count; ++tmu) {
      const TextureUnit& unit = pipeline_->tmus[tmu];
      if (unit.samples) textures[tmu] = textures_.find(texels_for(unit, tmus_, tmu), unit, batch_weight_);
    }
    state_ = std::make_shared<const DrawState>(*pipeline_, std::move(textures), target_);
  }
  batch.states.push_back(state_);
  batch_holds_state_ = true;
}

void FastRasterizer::draw(const Corner& a, const Corner& b, const Corner& c) {
  if (pipeline_->samples > 1) [[unlikely]]
    return draw_samples(a, b, c);
  add_triangle(a, b, c, 0);
}

void FastRasterizer::draw_all(const Triangles& triangles) {
  Triangles some = triangles;
  std::span<const uint32_t> rest = triangles.firsts;
  while (rest.size() >= kFewestAtOnce && pipeline_->samples == 1 && some.format->words() >= 4) {
    some.firsts = rest.first(std::min(rest.size(), kernel_.lanes));
    rest = rest.subspan(some.size());
    JobBatch& batch = queue_.filling();
    const std::span<TriangleJob> jobs = std::span(batch.jobs).subspan(batch.size);
    add_triangle_jobs(batch, kernel_.set_up_several(*pipeline_, some, jobs, spare_planes(batch), room_));
  }
  some.firsts = rest;
  Rasterizer::draw_all(some);
}

[[gnu::noinline]] void FastRasterizer::draw_samples(const Corner& a, const Corner& b, const Corner& c) {
  for_each_sample(*pipeline_, a, b, c,
                  [this](const Corner& first, const Corner& second, const Corner& third, int sample) {
                    add_triangle(first, second, third, target_.color->column_of(sample));
                  });
}

// Planes count from the corner of the bounds, so moving those moves all.
[[gnu::always_inline]] inline void FastRasterizer::add_triangle(const Corner& a, const Corner& b, const Corner& c,
                                                                int first_column) {
  JobBatch& batch = queue_.filling();
  Triangle& triangle = batch.jobs[batch.size].triangle;
  if (!kernel_.set_up(*pipeline_, a, b, c, triangle, spare_planes(batch))) return;
  if (first_column != 0) {
    triangle.bounds.left += first_column;
    triangle.bounds.right += first_column;
  }
  add_triangle_jobs(batch, 1);
}

inline std::span<TexturePlanes> FastRasterizer::spare_planes(JobBatch& batch) const {
  if (pipeline_->tmu_count > 0 && batch.planes.empty())
    batch.planes.resize(JobBatch::kCapacity + JobBatch::kPrefetched * kMaxTmus);
  return std::span(batch.planes).subspan(batch.planes_used);
}

// Their triangles are in place already.
[[gnu::always_inline]] inline void FastRasterizer::add_triangle_jobs(JobBatch& batch, size_t count) {
  if (count == 0) return;
  if (!batch_holds_state_) hold_state(batch);
  if (const auto tmus = static_cast<size_t>(pipeline_->tmu_count); tmus > 0) {
    const TexturePlanes& ahead = batch.planes[batch.planes_used + JobBatch::kPrefetched * tmus];
    prefetch_to_write(bytes_of(ahead).data(), (count * tmus * sizeof ahead + kCacheLine - 1) / kCacheLine);
    batch.planes_used += count * tmus;
  }
  batch_weight_ += batch.add(count, state_.get(), nullptr);
  publish_if_full(batch);
}

void FastRasterizer::clear(const Clear& clear) {
  JobBatch& batch = queue_.filling();
  batch.jobs[batch.size].triangle.bounds = clear.area;
  batch_weight_ += batch.add(1, nullptr, &batch.clears.emplace_back(clear));
  publish_if_full(batch);
}

inline void FastRasterizer::publish_if_full(const JobBatch& batch) {
  if (batch.has_room() && batch_weight_ < kHeaviestBatch) return;
  queue_.publish();
  batch_weight_ = 0;
  batch_holds_state_ = false;
}

PixelCounts FastRasterizer::finish() {
  batch_weight_ = 0;
  batch_holds_state_ = false;
  return queue_.finish();
}

}  // namespace glidetrace
