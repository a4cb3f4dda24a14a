// The first stages: which pixels a triangle covers, and which of those pass the stipple and depth tests.
#if defined(GLIDETRACE_COVER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_COVER_INL_H
#undef GLIDETRACE_COVER_INL_H
#else
#define GLIDETRACE_COVER_INL_H
#endif

#include "backend/voodoo/raster/fast/block-inl.h"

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
  const int bias = p.compare_to_bias ? 0 : p.depth_bias;
  const Ints fixed_depth = all(static_cast<uint16_t>(p.depth_bias));
  const bool compare_to_bias = p.compare_to_bias;
  const bool writes_now = p.aux_write == AuxWrite::kDepth && !state.tests_color;
  uint16_t* const aux = state.aux;
  const int stride = state.stride;
  const size_t size = queue.size;

  for (size_t i = 0; i < size; ++i) {
    const Triangle& triangle = *queue.blocks[i].triangle;
    const Place place(queue.blocks[i]);
    queue.depth[i] = kDepth == DepthSource::kW
                         ? place.floating_w(triangle.w, bias)
                         : clamp(hn::Add(iterated_z(place.at(triangle.z)), all(bias)), all(0), all(0xFFFF));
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
    const int y = rows.top + block * kBlockHeight;
    queue.blocks[size] = {&triangle, bounds.left, y, 0, y - bounds.top};
    queue.alive[size] = inside;
    size += hn::AllFalse(di, inside) ? 0 : 1;
    edges = edges + down;
    rows_left = hn::Sub(rows_left, all(kBlockHeight));
    outside = columns_left;
  }
  return size;
}

// For each row of blocks in a band, columns that hold all of the triangle's pixels and hardly any more.
struct Spans {
  static constexpr size_t kCapacity = kBandHeight / kBlockHeight;

  alignas(64) std::array<int32_t, kCapacity> first;
  alignas(64) std::array<int32_t, kCapacity> last;
};

HWY_INLINE void find_spans(const Triangle& triangle, Rows rows, Spans& spans) {
  constexpr float kRoundingMargin = 1.0F / 64;
  const Floats last_column = hn::Set(df, static_cast<float>(triangle.bounds.width() - 1));
  const int top = rows.top - triangle.bounds.top;
  for (int done = 0; done * kBlockHeight < rows.bottom - rows.top; done += static_cast<int>(kLanes)) {
    const Ints row = hn::Add(hn::Mul(hn::Iota(di, done), all(kBlockHeight)), all(top));
    Floats first = hn::Zero(df);
    Floats last = last_column;
#pragma GCC unroll 3
    for (size_t edge = 0; edge < 3; ++edge) {
      const Plane32 plane = triangle.edges[edge];
      const Ints dy = all_bits(plane.dy);
      Ints value = hn::Add(all_bits(plane.origin), hn::Mul(row, dy));
      if constexpr (kBlockHeight == 2) value = hn::Add(value, hn::Max(dy, all(0)));
      const Floats fall = hn::Set(df, -static_cast<float>(static_cast<int32_t>(plane.dx)));
      const Floats crossing = hn::Div(hn::ConvertTo(df, value), fall);
      first = hn::IfThenElse(hn::Lt(fall, hn::Zero(df)), hn::Max(first, crossing), first);
      last = hn::IfThenElse(hn::Gt(fall, hn::Zero(df)), hn::Min(last, crossing), last);
    }
    const Floats first_rounded_up = hn::Add(hn::Min(first, last_column), hn::Set(df, 1 - kRoundingMargin));
    const Floats last_rounded_down = hn::Add(hn::Max(last, hn::Set(df, -1)), hn::Set(df, kRoundingMargin));
    hn::Store(floor_to_ints(first_rounded_up), di, &spans.first[done]);
    hn::Store(floor_to_ints(last_rounded_down), di, &spans.last[done]);
  }
}

// Each row of blocks starts at the triangle's own first pixel, which leaves fewer lanes empty than a grid would.
HWY_NOINLINE void cover_any(const BandWork& work, const Job& job, Queue& queue, PixelCounts& counts, Drain drain) {
  const Triangle& triangle = job.triangle;
  const Rect bounds = triangle.bounds;
  const Rows rows = rows_in_band(bounds, work);
  Spans spans;
  find_spans(triangle, rows, spans);
  const Edges in_block = edges_at(triangle, Place(0, 0));
  const FourPlanes planes = triangle.edges;
  const Edges across = edge_steps(planes.dx, kBlockWidth);
  size_t size = queue.size;

  for (int y = rows.top, span = 0; y < rows.bottom; y += kBlockHeight, ++span) {
    const int row = y - bounds.top;
    const int first = spans.first[span];
    const int last = spans.last[span];
    const auto moved = [&](size_t edge) HWY_ATTR { return all_bits(planes.dx[edge] * first + planes.dy[edge] * row); };
    Edges edges = in_block + Edges{moved(0), moved(1), moved(2)};
    // The bounds are a fourth edge, since the clip window may have cut them.
    const Ints lanes = hn::Add(lane_rows(), all(row));
    const Ints rows_outside = hn::Or(lanes, hn::Sub(all(bounds.height() - 1), lanes));
    Ints columns_left = hn::Sub(all(last - first), lane_columns());
    for (int column = first; column <= last; column += kBlockWidth) {
      const Mask inside = hn::Gt(hn::Or3(hn::Or3(edges.a, edges.b, edges.c), columns_left, rows_outside), all(-1));
      edges = edges + across;
      columns_left = hn::Sub(columns_left, all(kBlockWidth));
      queue.blocks[size] = {&triangle, bounds.left + column, y, column, row};
      queue.alive[size] = inside;
      size += hn::AllFalse(di, inside) ? 0 : 1;
      if (size < Queue::kCapacity) [[likely]]
        continue;
      queue.size = std::exchange(size, 0);
      drain(*job.state, queue, counts);
    }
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
