// The first stage: which pixels a triangle covers.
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
  Block::Position position{bounds.left, rows.top, 0, rows.top - bounds.top};
#pragma GCC unroll 8
  for (int block = 0; block < kSmallBlocks; ++block) {
    const Mask inside = hn::Gt(hn::Or3(hn::Or3(edges.a, edges.b, edges.c), outside, rows_left), all(-1));
    queue.blocks[size].set(triangle, position);
    position += Block::Position{0, kBlockHeight, 0, kBlockHeight};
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
  Block::Position row_start{bounds.left, rows.top, 0, rows.top - bounds.top};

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
    Block::Position position = row_start + (Block::Position{-1, 0, -1, 0} & first);
    row_start += Block::Position{0, kBlockHeight, 0, kBlockHeight};
    for (int column = first; column <= last; column += kBlockWidth) {
      const Mask inside = hn::Gt(hn::Or3(hn::Or3(edges.a, edges.b, edges.c), columns_left, rows_outside), all(-1));
      edges = edges + across;
      columns_left = hn::Sub(columns_left, all(kBlockWidth));
      queue.blocks[size].set(triangle, position);
      position += Block::Position{kBlockWidth, 0, kBlockWidth, 0};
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
    if (size + kSmallBlocks < Queue::kCapacity) continue;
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
