// A triangle is cut into blocks of as many pixels as a vector has lanes. Blocks that it touches wait in a
// queue, which each later stage then runs through in a short loop of its own, made for its part of the state.
#include "backend/voodoo/raster/fast/kernel.h"

#include <utility>

#include "backend/voodoo/set_up/triangle_set_up.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/voodoo/raster/fast/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR
#include "backend/voodoo/raster/fast/cover-inl.h"
#include "backend/voodoo/raster/fast/depth-inl.h"
#include "backend/voodoo/raster/fast/shade-inl.h"
#include "backend/voodoo/raster/fast/texture-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

template <size_t... kIndex>
constexpr auto texture_stages(std::index_sequence<kIndex...> /*all*/) {
  return std::array{&run_texture_stage<TextureKey::at(kIndex)>...};
}

template <size_t... kIndex>
constexpr auto shade_stages(std::index_sequence<kIndex...> /*all*/) {
  return std::array{&run_shade_stage<ShadeKey::at(kIndex)>...};
}

void drain(const DrawState& state, Queue& queue, PixelCounts& counts) {
  static constexpr auto kTextureStages = texture_stages(std::make_index_sequence<TextureKey::kCount>());
  static constexpr auto kShadeStages = shade_stages(std::make_index_sequence<ShadeKey::kCount>());
  const Pipeline& p = state.pipeline;
  uint64_t covered = 0;
  for (size_t i = 0; i < queue.size; ++i) covered += count(queue.alive[i]);
  counts.in += covered;
  for (size_t i = 0; p.stipple && i < queue.size; ++i)
    queue.alive[i] = hn::And(queue.alive[i], passes_stipple(p, queue.blocks[i]));
  if (p.stencil) {
    if (!state.tests_depth_late()) {
      run_stencil_stage(state, *p.stencil, queue, counts);
      drop_dead_blocks(queue);
    }
  } else if (p.depth == DepthSource::kZ) {
    (p.is_wide() ? run_depth_stage<DepthSource::kZ, true> : run_depth_stage<DepthSource::kZ, false>)(state, queue,
                                                                                                     counts);
  } else if (p.depth == DepthSource::kW) {
    (p.is_wide() ? run_depth_stage<DepthSource::kW, true> : run_depth_stage<DepthSource::kW, false>)(state, queue,
                                                                                                     counts);
  }
  if (queue.size == 0) return;
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    const TextureStageFunction stage = kTextureStages[state.tmus[tmu].key.index()];
    p.tmus[tmu].formulas ? run_formula_stage(state, tmu, queue, counts, stage) : stage(state, tmu, queue, counts);
  }
  if (state.combines_early) run_combine_stage(state, queue, counts);
  if (p.stencil && state.tests_depth_late()) run_stencil_stage(state, *p.stencil, queue, counts);
  kShadeStages[state.key.index()](state, queue, counts);
}

[[gnu::flatten]] bool set_up_job(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c,
                                 Triangle& triangle, std::span<TexturePlanes> tmus) {
  return set_up::whole_triangle(p, a, b, c, triangle, tmus);
}

void draw_band(const BandWork& work, PixelCounts& counts) {
  Queue queue;
  for (size_t next = 0; next < work.order.size();) {
    const Job& job = work.jobs[work.order[next]];
    if (job.clear != nullptr) {
      job.clear->fill_rows(work.top, work.bottom);
      ++next;
      continue;
    }
    next = cover(work, next, queue, counts, drain);
  }
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace glidetrace {

std::vector<Kernel> available_kernels() {
  std::vector<Kernel> kernels;
  const auto offer = [&](int64_t target, Kernel kernel) {
    if (kernel.draw != nullptr && (hwy::SupportedTargets() & target) != 0) kernels.push_back(kernel);
  };
  offer(HWY_AVX3, {"AVX-512", HWY_CHOOSE_AVX3(draw_band), HWY_CHOOSE_AVX3(set_up_job)});
  offer(HWY_AVX2, {"AVX2", HWY_CHOOSE_AVX2(draw_band), HWY_CHOOSE_AVX2(set_up_job)});
  offer(HWY_SSE4, {"SSE4", HWY_CHOOSE_SSE4(draw_band), HWY_CHOOSE_SSE4(set_up_job)});
  offer(HWY_NEON, {"NEON", HWY_CHOOSE_NEON(draw_band), HWY_CHOOSE_NEON(set_up_job)});
  return kernels;
}

}  // namespace glidetrace
#endif
