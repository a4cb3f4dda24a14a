// The first stages: which pixels a triangle covers, and which of those pass the stipple and depth tests.
#if defined(GLIDETRACE_COVER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_COVER_INL_H
#undef GLIDETRACE_COVER_INL_H
#else
#define GLIDETRACE_COVER_INL_H
#endif

#include "backend/raster/fast/block-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

using Drain = void (*)(const DrawState&, Queue&, PixelCounts&);

struct Edges {
  Ints a, b, c;
};

HWY_INLINE Edges operator+(const Edges& edges, const Edges& step) {
  return {hn::Add(edges.a, step.a), hn::Add(edges.b, step.b), hn::Add(edges.c, step.c)};
}

HWY_INLINE Mask passes_stipple(const Pipeline& p, const Block& block) {
  const Ints y = hn::Add(all(block.y), lane_rows());
  const Ints row = hn::And(p.upside_down ? hn::Sub(all(p.screen_height - 1), y) : y, all(3));
  const Ints bit = hn::Add(hn::ShiftLeft<3>(row), hn::AndNot(hn::Add(all(block.x), lane_columns()), all(7)));
  return hn::TestBit(hn::BitCast(di, hn::Shr(hn::Set(du, p.stipple_pattern), hn::BitCast(du, bit))), all(1));
}

// Keeps in the queue the blocks that have a pixel which passes.
template <DepthSource kDepth>
HWY_NOINLINE void run_depth_stage(const DrawState& state, Queue& queue, PixelCounts& counts) {
  const Pipeline& p = state.pipeline;
  const Comparison depth_test(p.depth_test);
  const Ints bias = all(p.compare_to_bias ? 0 : p.depth_bias);
  const Ints fixed_depth = all(static_cast<uint16_t>(p.depth_bias));
  const bool compare_to_bias = p.compare_to_bias;
  const bool writes_now = p.aux_write == AuxWrite::kDepth && !state.tests_color;
  uint16_t* const aux = state.aux;
  const int stride = state.stride;
  const size_t size = queue.size;

  for (size_t i = 0; i < size; ++i) {
    const Triangle& triangle = *queue.blocks[i].triangle;
    const Place place(queue.blocks[i]);
    const Ints own = kDepth == DepthSource::kW ? place.floating_w(triangle.w) : iterated_z(place.at(triangle.z));
    queue.depth[i] = clamp(hn::Add(own, bias), all(0), all(0xFFFF));
  }

  uint64_t fails = 0;
  for (size_t i = 0; i < size; ++i) {
    uint16_t* const pixels = aux + ptrdiff_t{queue.blocks[i].y} * stride + queue.blocks[i].x;
    const Ints depth = queue.depth[i];
    const Ints stored = load_pixels(pixels, stride);
    const Mask covered = queue.alive[i];
    const Mask alive = hn::And(covered, depth_test.passes(compare_to_bias ? fixed_depth : depth, stored));
    fails += count(covered) - count(alive);
    if (writes_now) store_pixels(hn::IfThenElse(alive, depth, stored), pixels, stride);
    queue.alive[i] = alive;
  }
  counts.depth_fails += fails;
  if (fails == 0) return;

  size_t kept = 0;
  for (size_t i = 0; i < size; ++i) {
    queue.blocks[kept] = queue.blocks[i];
    queue.depth[kept] = queue.depth[i];
    kept += hn::AllFalse(di, queue.alive[kept] = queue.alive[i]) ? 0 : 1;
  }
  queue.size = kept;
}

// Takes jobs from `next` on for as long as they have the same state, and returns where it stopped.
HWY_NOINLINE size_t cover(const BandWork& work, size_t next, Queue& queue, PixelCounts& counts, Drain drain) {
  const DrawState& state = *work.jobs[work.order[next]].state;
  const bool writes_depth_late = state.pipeline.aux_write == AuxWrite::kDepth && state.tests_color;
  const size_t texture_lines = 2 * static_cast<size_t>(state.pipeline.tmu_count);
  size_t size = 0;
  const auto drain_all = [&] {
    queue.size = std::exchange(size, 0);
    drain(state, queue, counts);
  };

  for (; next < work.order.size() && work.jobs[work.order[next]].state == &state; ++next) {
    const Triangle& triangle = work.jobs[work.order[next]].triangle;
    if (next + kJobsAhead < work.order.size())
      prefetch_to_read(bytes_of(work.jobs[work.order[next + kJobsAhead]]).data(), kJobLines);
    prefetch_to_read(reinterpret_cast<const std::byte*>(triangle.tmus), texture_lines);
    const Rect bounds = triangle.bounds;
    // A block is stored whole, so its rows may not reach into the next band.
    const int top = std::max(bounds.top, work.top) & (bounds.bottom < work.bottom ? -1 : -kBlockHeight);
    const int bottom = std::min(bounds.bottom, work.bottom);
    const bool is_wide = bounds.width() > 4 * kBlockWidth;
    const Place start(0, top - bounds.top);
    const auto& [first, second, third] = triangle.edges;
    const Edges across = {all(first.dx * kBlockWidth), all(second.dx * kBlockWidth), all(third.dx * kBlockWidth)};
    const Edges down = {all(first.dy * kBlockHeight), all(second.dy * kBlockHeight), all(third.dy * kBlockHeight)};
    Edges row_start{start.at(first), start.at(second), start.at(third)};
    // The bounds are a fourth edge, since the clip window may have cut them.
    Ints rows = hn::Add(lane_rows(), all(top - bounds.top));
    const Ints last_row = all(bounds.height() - 1);
    const Ints columns_left = hn::Sub(all(bounds.width() - 1), lane_columns());

    for (int y = top; y < bottom; y += kBlockHeight) {
      const Ints rows_outside = hn::Or(rows, hn::Sub(last_row, rows));
      Edges edges = row_start;
      Ints beyond = columns_left;
      for (int x = bounds.left; x < bounds.right; x += kBlockWidth) {
        const Ints off_bounds = hn::Or(beyond, rows_outside);
        const Mask inside = hn::Gt(hn::Or(hn::Or3(edges.a, edges.b, edges.c), off_bounds), all(-1));
        const bool is_empty = hn::AllFalse(di, inside);
        if (is_wide && is_empty) {
          // What is outside an edge that falls to the right stays outside.
          const Ints lost = hn::Or3(hn::And(edges.a, across.a), hn::And(edges.b, across.b), hn::And(edges.c, across.c));
          if (hn::AllTrue(di, hn::Lt(hn::Or(lost, off_bounds), all(0)))) break;
        }
        edges = edges + across;
        beyond = hn::Sub(beyond, all(kBlockWidth));
        queue.blocks[size] = {&triangle, x, y};
        queue.alive[size] = inside;
        size += is_empty ? 0 : 1;
        if (size == Queue::kCapacity) drain_all();
      }
      row_start = row_start + down;
      rows = hn::Add(rows, all(kBlockHeight));
    }
    if (writes_depth_late) drain_all();  // The next triangle has to find this one's depths.
  }
  drain_all();
  return next;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
