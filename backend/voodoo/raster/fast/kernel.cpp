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
#include "backend/voodoo/raster/fast/combine-inl.h"
#include "backend/voodoo/raster/fast/cover-inl.h"
#include "backend/voodoo/raster/fast/depth-inl.h"
#include "backend/voodoo/raster/fast/fog-inl.h"
#include "backend/voodoo/raster/fast/set_up-inl.h"
#include "backend/voodoo/raster/fast/texture-inl.h"
#include "backend/voodoo/raster/fast/write-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

HWY_INLINE uint64_t count_alive(const Queue& queue) {
  uint64_t pixels = 0;
  for (size_t i = 0, size = queue.size; i < size; ++i) pixels += count(queue.alive[i]);
  return pixels;
}

// Those tests that need no colour.
HWY_INLINE void reject_early(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  if (state.sifts_depth) return;
  if (p.stipple) {
    for (size_t i = 0; i < queue.size; ++i)
      queue.alive[i] = hn::And(queue.alive[i], passes_stipple(p, queue.blocks[i]));
    queue.pixels = count_alive(queue);
  }
  if (p.stencil && !state.tests_color) {
    run_stencil_stage(state, *p.stencil, queue, counts);
    drop_dead_blocks(queue);
  } else if (!p.stencil && p.depth != DepthSource::kNone) {
    p.is_wide() ? run_depth_stage<true>(state, queue, counts) : run_depth_stage<false>(state, queue, counts);
  }
}

HWY_INLINE void reject_late(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  if (!state.writes_depth_late()) {
    run_color_tests<false, false>(state, queue, counts);
  } else {
    p.is_wide() ? run_color_tests<true, true>(state, queue, counts)
                : run_color_tests<false, true>(state, queue, counts);
  }
  if (p.stencil) run_stencil_stage(state, *p.stencil, queue, counts);
}

HWY_NOINLINE void find_colors(const DrawState& state, Queue& queue) {
  if (state.keys_out) std::fill_n(queue.keyed_out.begin(), queue.size, hn::FirstN(di, 0));
  run_texture_stages(state, queue);
  run_combine_stage(state, queue);
}

HWY_NOINLINE void fog_and_write(const DrawState& state, const Queue& queue) {
  const bool has_fog = state.pipeline.fog != FogSource::kNone;
  Queue::Each<Colors> fogged;
  if (has_fog) run_fog_stage(state, queue, fogged);
  write_stage_for(state)(state, queue, has_fog ? fogged : queue.colors);
}

void drain(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const bool writes = state.pipeline.writes_color || state.pipeline.has_alpha_buffer();
  counts.in += queue.covered;
  counts.depth_fails += std::exchange(queue.covered, 0) - queue.pixels;
  reject_early(state, queue, counts);
  if (queue.pixels == 0) return;
  if (writes || state.tests_color) find_colors(state, queue);
  if (state.tests_color) reject_late(state, queue, counts);
  counts.out += queue.pixels;
  if (writes) fog_and_write(state, queue);
}

HWY_INLINE std::span<uint32_t> find_jobs(std::span<const BandReach> reaches, int band, std::span<uint32_t> order) {
  size_t found = 0;
  for (size_t first = 0; first < reaches.size(); first += kLanes) {
    const Ints both = hn::LoadU(di, reinterpret_cast<const int32_t*>(&reaches[first]));
    const Ints misses =
        hn::Or(hn::Sub(all(band), hn::And(both, all(0xFFFF))), hn::Sub(hn::ShiftRight<16>(both), all(band)));
    const Ints jobs = hn::Add(hn::Iota(di, 0), all(static_cast<int>(first)));
    const Mask touches = less_among(hn::Lt(jobs, all(static_cast<int>(reaches.size()))), all(-1), misses);
    if constexpr (HWY_TARGET == HWY_AVX3) {
      hn::StoreU(hn::BitCast(du, hn::Compress(jobs, touches)), du, &order[found]);
      found += count(touches);
    } else {  // Highway would copy a table for each.
      for (uint32_t rest = bits_of(touches); rest != 0; rest &= rest - 1)
        order[found++] = static_cast<uint32_t>(first + std::countr_zero(rest));
    }
  }
  return order.first(found);
}

void draw_band(const TriangleJob* jobs, std::span<const BandReach> reaches, size_t band, PixelCounts& counts) {
  std::array<uint32_t, kMostJobs> order;
  const int top = static_cast<int>(band) * kBandHeight;
  const BandWork work{jobs, find_jobs(reaches, static_cast<int>(band), order), top, top + kBandHeight};
  Queue queue;
  for (size_t next = 0; next < work.order.size();) {
    const TriangleJob& job = work.jobs[work.order[next]];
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
  using enum InstructionSet;
  std::vector<Kernel> kernels{
      {"AVX-512", kAvx512, 16, HWY_CHOOSE_AVX3(draw_band), HWY_CHOOSE_AVX3(set_up_one),
       HWY_CHOOSE_AVX3(set_up_several)},
      {"AVX2", kAvx2, 8, HWY_CHOOSE_AVX2(draw_band), HWY_CHOOSE_AVX2(set_up_one), HWY_CHOOSE_AVX2(set_up_several)},
      {"SSE4", kSse4, 4, HWY_CHOOSE_SSE4(draw_band), HWY_CHOOSE_SSE4(set_up_one), HWY_CHOOSE_SSE4(set_up_several)},
      {"NEON", kSse4, 4, HWY_CHOOSE_NEON(draw_band), HWY_CHOOSE_NEON(set_up_one), HWY_CHOOSE_NEON(set_up_several)}};
  std::erase_if(kernels,
                [](const Kernel& each) { return each.draw == nullptr || each.instructions > widest_of_processor(); });
  return kernels;
}

}  // namespace glidetrace
#endif
