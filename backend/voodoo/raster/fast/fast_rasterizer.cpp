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

void FastRasterizer::draw_all(std::span<const Corner> corners) {
  if (pipeline_->samples > 1) return Rasterizer::draw_all(corners);
  while (corners.size() >= 3 * kFewestAtOnce && !pipeline_->is_wide()) {
    const std::span<const Corner> some = corners.first(std::min(corners.size(), 3 * kernel_.lanes));
    corners = corners.subspan(some.size());
    JobBatch& batch = queue_.filling();
    const std::span<TriangleJob> jobs = std::span(batch.jobs).subspan(batch.size);
    for (size_t left = kernel_.set_up_several(*pipeline_, some, jobs, spare_planes(batch), room_); left > 0; --left)
      add_triangle_job(batch);
    publish_if_full(batch);
  }
  for (size_t i = 0; i < corners.size(); i += 3) add_triangle(corners[i], corners[i + 1], corners[i + 2], 0);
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
  add_triangle_job(batch);
  publish_if_full(batch);
}

inline std::span<TexturePlanes> FastRasterizer::spare_planes(JobBatch& batch) const {
  if (pipeline_->tmu_count > 0 && batch.planes.empty()) batch.planes.resize(JobBatch::kCapacity);
  return std::span(batch.planes).subspan(batch.planes_used);
}

// Its triangle is in place already.
[[gnu::always_inline]] inline void FastRasterizer::add_triangle_job(JobBatch& batch) {
  if (!batch_holds_state_) hold_state(batch);
  const auto tmus = static_cast<size_t>(pipeline_->tmu_count);
  batch.planes_used += tmus;
  if (const size_t ahead = batch.planes_used + kMostAtOnce * tmus; ahead + kMaxTmus < batch.planes.size())
    prefetch_to_write(bytes_of(batch.planes[ahead]).data(), 2 * tmus);
  TriangleJob& job = batch.jobs[batch.size];
  job.state = state_.get();
  job.clear = nullptr;
  add_job(batch, job.triangle.bounds);
}

void FastRasterizer::clear(const Clear& clear) {
  JobBatch& batch = queue_.filling();
  TriangleJob& job = batch.jobs[batch.size];
  job.state = nullptr;
  job.clear = &batch.clears.emplace_back(clear);
  add_job(batch, clear.area);
  publish_if_full(batch);
}

inline void FastRasterizer::add_job(JobBatch& batch, const Rect& bounds) {
  if (batch.size + kMostAtOnce < JobBatch::kCapacity)
    prefetch_to_write(bytes_of(batch.jobs[batch.size + kMostAtOnce]).data(), kJobLines);
  const auto first = static_cast<uint8_t>(size_t(bounds.top) / kBandHeight);
  const auto last = static_cast<uint8_t>(size_t(bounds.bottom - 1) / kBandHeight);
  batch.reach[batch.size] = {first, static_cast<uint8_t>(last - first)};
  batch.bands |= (uint64_t{2} << last) - (uint64_t{1} << first);
  batch_weight_ += static_cast<size_t>(bounds.width()) * static_cast<size_t>(bounds.height());
  ++batch.size;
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
