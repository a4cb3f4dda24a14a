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
    if (writes_now) store_pixels(depth, alive, pixels, stride);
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

HWY_INLINE Edges edge_steps(const std::array<uint32_t, 4>& steps, uint32_t pixels) {
  return {all_bits(steps[0] * pixels), all_bits(steps[1] * pixels), all_bits(steps[2] * pixels)};
}

HWY_INLINE Edges edges_at(const Triangle& triangle, const Place& place) {
  return {place.at(triangle.edges[0]), place.at(triangle.edges[1]), place.at(triangle.edges[2])};
}

// The rows of a triangle that a band covers with blocks.
struct Rows {
  int top;
  int bottom;
};

// A block is loaded and stored whole, so its rows may not reach into the next band.
HWY_INLINE Rows rows_in_band(const Rect& bounds, const BandWork& work) {
  return {std::max(bounds.top, work.top) & (bounds.bottom < work.bottom ? -1 : -kBlockHeight),
          std::min(bounds.bottom, work.bottom)};
}

constexpr int kSmallBlocks = kBlockWidth / kBlockHeight;

// For one that is within a square of a block's width. It has no branch, since sizes vary more than can be foreseen.
HWY_INLINE size_t cover_small(const Triangle& triangle, Rows rows, Queue& queue, size_t size) {
  const Rect bounds = triangle.bounds;
  const Edges down = edge_steps(triangle.edges.dy, kBlockHeight);
  const Ints columns_left = hn::Sub(all(bounds.width() - 1), lane_columns());
  Ints outside = hn::Or(columns_left, hn::Add(lane_rows(), all(rows.top - bounds.top)));
  Edges edges = edges_at(triangle, Place(0, rows.top - bounds.top));
  Ints rows_left = hn::Sub(all(rows.bottom - rows.top - 1), lane_rows());
#pragma GCC unroll 8
  for (int block = 0; block < kSmallBlocks; ++block) {
    const Mask inside = hn::Gt(hn::Or3(hn::Or3(edges.a, edges.b, edges.c), outside, rows_left), all(-1));
    queue.blocks[size] = {&triangle, bounds.left, rows.top + block * kBlockHeight};
    queue.alive[size] = inside;
    size += hn::AllFalse(di, inside) ? 0 : 1;
    edges = edges + down;
    rows_left = hn::Sub(rows_left, all(kBlockHeight));
    outside = columns_left;
  }
  return size;
}

HWY_NOINLINE void cover_any(const BandWork& work, const Job& job, Queue& queue, PixelCounts& counts, Drain drain) {
  const Triangle& triangle = job.triangle;
  const Rect bounds = triangle.bounds;
  const auto [top, bottom] = rows_in_band(bounds, work);
  const bool is_wide = bounds.width() > 4 * kBlockWidth;
  const Edges across = edge_steps(triangle.edges.dx, kBlockWidth);
  const Edges down = edge_steps(triangle.edges.dy, kBlockHeight);
  Edges row_start = edges_at(triangle, Place(0, top - bounds.top));
  // The bounds are a fourth edge, since the clip window may have cut them.
  Ints rows = hn::Add(lane_rows(), all(top - bounds.top));
  const Ints last_row = all(bounds.height() - 1);
  const Ints columns_left = hn::Sub(all(bounds.width() - 1), lane_columns());
  size_t size = queue.size;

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
      if (size < Queue::kCapacity) continue;
      queue.size = std::exchange(size, 0);
      drain(*job.state, queue, counts);
    }
    row_start = row_start + down;
    rows = hn::Add(rows, all(kBlockHeight));
  }
  queue.size = size;
}

// Takes jobs from `next` on for as long as they have the same state, and returns where it stopped.
HWY_NOINLINE size_t cover(const BandWork& band, size_t next, Queue& queue, PixelCounts& counts, Drain drain) {
  const BandWork work = band;
  const DrawState& state = *work.jobs[work.order[next]].state;
  const bool writes_depth_late = state.pipeline.aux_write == AuxWrite::kDepth && state.tests_color;
  const size_t texture_lines = 2 * static_cast<size_t>(state.pipeline.tmu_count);
  size_t size = 0;
  for (; next < work.order.size() && work.jobs[work.order[next]].state == &state; ++next) {
    const Job& job = work.jobs[work.order[next]];
    if (next + kJobsAhead < work.order.size())
      prefetch_to_read(bytes_of(work.jobs[work.order[next + kJobsAhead]]).data(), kJobLines);
    prefetch_to_read(reinterpret_cast<const std::byte*>(job.triangle.tmus), texture_lines);
    const Rows rows = rows_in_band(job.triangle.bounds, work);
    if (std::max(job.triangle.bounds.width(), rows.bottom - rows.top) <= kBlockWidth) {
      size = cover_small(job.triangle, rows, queue, size);
    } else {
      queue.size = size;
      cover_any(band, job, queue, counts, drain);
      size = queue.size;
    }
    // If depth is written late, the next triangle has to find this one's.
    if (!writes_depth_late && size + kSmallBlocks < Queue::kCapacity) continue;
    queue.size = std::exchange(size, 0);
    drain(state, queue, counts);
  }
  queue.size = size;
  drain(state, queue, counts);
  return next;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
