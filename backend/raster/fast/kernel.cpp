// A triangle is cut into blocks of as many pixels as a vector has lanes. Blocks that pass the depth test wait in a
// queue, which each later stage then runs through in a short loop of its own, made for its part of the state.
#include "backend/raster/fast/kernel.h"

#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/raster/fast/kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET != HWY_SCALAR
#include "backend/raster/fast/cover-inl.h"
#include "backend/raster/fast/shade-inl.h"
#include "backend/raster/fast/texture-inl.h"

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
  if (queue.size == 0) return;
  for (int tmu = state.pipeline.tmu_count - 1; tmu >= 0; --tmu)
    kTextureStages[state.tmus[tmu].key.index()](state, tmu, queue, counts);
  kShadeStages[state.key.index()](state, queue, counts);
  queue.size = 0;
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
    switch (job.state->pipeline.depth) {
      case DepthSource::kNone: next = cover<DepthSource::kNone>(work, next, queue, counts, drain); break;
      case DepthSource::kZ: next = cover<DepthSource::kZ>(work, next, queue, counts, drain); break;
      case DepthSource::kW: next = cover<DepthSource::kW>(work, next, queue, counts, drain); break;
    }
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
  offer(HWY_AVX3, {"AVX-512", HWY_CHOOSE_AVX3(draw_band)});
  offer(HWY_AVX2, {"AVX2", HWY_CHOOSE_AVX2(draw_band)});
  offer(HWY_SSE4, {"SSE4", HWY_CHOOSE_SSE4(draw_band)});
  offer(HWY_NEON, {"NEON", HWY_CHOOSE_NEON(draw_band)});
  return kernels;
}

}  // namespace glidetrace
#endif
