// The first stage: which pixels a triangle covers.
#if defined(GLIDETRACE_COVER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_COVER_INL_H
#undef GLIDETRACE_COVER_INL_H
#else
#define GLIDETRACE_COVER_INL_H
#endif

#include "backend/voodoo/raster/fast/sieve-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// Jobs, in order, within one band of the screen.
struct BandWork {
  const TriangleJob* jobs;
  std::span<const uint32_t> order;
  int top;
  int bottom;
};

using Drain = void (*)(const DrawState&, Queue&, PixelCounts&);

struct Edges {
  Ints a, b, c;
};

HWY_INLINE Edges operator+(const Edges& edges, const Edges& step) {
  return {hn::Add(edges.a, step.a), hn::Add(edges.b, step.b), hn::Add(edges.c, step.c)};
}

HWY_INLINE Edges steps_down(const Triangle& triangle) {
  const auto& [a, b, c, unused] = triangle.edges.dy;
  const Edges one_row{all_bits(a), all_bits(b), all_bits(c)};
  return kBlockHeight == 1 ? one_row : one_row + one_row;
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

// For one that is within a square of a block's width. Returns how many pixels it covers.
template <class Sifting>
HWY_INLINE uint64_t cover_small(const DepthTest& test, const Triangle& triangle, Rows rows, Queue& queue,
                                Filling& filling) {
  const int first_row = rows.top - triangle.bounds.top;
  const Edges down = steps_down(triangle);
  Edges edges = edges_at(triangle, Place(0, first_row));
  // With the sign bit, a comparison of signed numbers does for one of unsigned ones, and the row above the first fails.
  Ints row = hn::Xor(hn::Add(lane_rows(), all(first_row)), all(INT32_MIN));
  const Mask columns = hn::Lt(lane_columns(), all(triangle.bounds.width()));
  const Ints end = all(INT32_MIN + (rows.bottom - triangle.bounds.top));
  Sifting sieve(test, triangle, rows.top);
  uint64_t covered = 0;
  int y = rows.top;
  do {
    const Mask within = kBlockHeight == 1 ? columns : less_among(columns, row, end);
    const Mask inside = less_among(within, all(-1), hn::Or3(edges.a, edges.b, edges.c));
    covered += count(inside);
    sieve.offer(inside, queue, filling);
    sieve.step_down();
    edges = edges + down;
    row = hn::Add(row, all(kBlockHeight));
  } while ((y += kBlockHeight) < rows.bottom);
  return covered;
}

// For each row of pixels from the top of some Rows on. A pixel is covered if its distance from the start of its row of
// blocks, plus `offset`, is below `limit`.
struct Spans {
  using ByRow = std::array<int32_t, kBandHeight>;
  alignas(64) ByRow first;  // column of the row of blocks
  alignas(64) ByRow reach;  // from that to the last, which is negative if there is none
  alignas(64) ByRow offset;
  alignas(64) ByRow limit;
};

// Returns how many pixels are covered. Division finds each end or the pixel beyond it, and the edges then tell which.
HWY_INLINE uint64_t find_spans(const Triangle& triangle, Rows rows, Spans& spans) {
  constexpr float kRoundingMargin = 1.0F / 64;
  const FourPlanes& planes = triangle.edges;
  const Floats last_column = hn::Set(df, static_cast<float>(triangle.bounds.width() - 1));
  Ints covered = all(0);
  for (int done = 0; done < rows.bottom - rows.top; done += static_cast<int>(kLanes)) {
    const Ints row = hn::Add(hn::Iota(di, 0), all(rows.top - triangle.bounds.top + done));
    Ints missed = hn::Or(row, hn::Sub(all(rows.bottom - triangle.bounds.top - 1), row));
    Floats first = hn::Zero(df);
    Floats last = last_column;
    const auto start_of = [&](size_t edge) HWY_ATTR {
      const Ints value = hn::Add(all_bits(planes.origin[edge]), hn::Mul(row, all_bits(planes.dy[edge])));
      const Ints step = all_bits(planes.dx[edge]);
      const Floats crossing = hn::Div(hn::ConvertTo(df, value), hn::ConvertTo(df, hn::Neg(step)));
      first = hn::IfThenElse(hn::RebindMask(df, hn::Gt(step, all(0))), hn::Max(first, crossing), first);
      last = hn::IfThenElse(hn::RebindMask(df, hn::Lt(step, all(0))), hn::Min(last, crossing), last);
      missed = hn::Or(missed, hn::IfThenElseZero(hn::Eq(step, all(0)), value));
      return value;
    };
    const Edges start{start_of(0), start_of(1), start_of(2)};
    const auto minus_one_if_outside = [&](Ints column) HWY_ATTR {
      const auto moved = [&](size_t edge) HWY_ATTR { return hn::Mul(column, all_bits(planes.dx[edge])); };
      const Edges there = start + Edges{moved(0), moved(1), moved(2)};
      return hn::ShiftRight<31>(hn::Or3(there.a, there.b, there.c));
    };
    Ints from = floor_to_ints(hn::Add(hn::Min(first, last_column), hn::Set(df, 1 - kRoundingMargin)));
    Ints to = floor_to_ints(hn::Add(hn::Max(last, hn::Set(df, -1)), hn::Set(df, kRoundingMargin)));
    from = hn::Sub(from, minus_one_if_outside(from));
    to = hn::Add(to, minus_one_if_outside(to));
    const Mask has_none = hn::Lt(hn::Or(missed, hn::Sub(to, from)), all(0));
    const Ints length = hn::IfThenZeroElse(has_none, hn::Add(hn::Sub(to, from), all(1)));
    covered = hn::Add(covered, length);
    Ints leftmost = from, reach = hn::Sub(length, all(1));
    if constexpr (kBlockHeight == 2) {
      leftmost = hn::IfThenElse(has_none, all(kMaxScreenSide), from);
      leftmost = hn::Min(leftmost, hn::Reverse2(di, leftmost));
      const Ints end = hn::IfThenElse(has_none, all(-1), to);
      reach = hn::Sub(hn::Max(end, hn::Reverse2(di, end)), leftmost);
      // With the sign bit, a comparison of signed numbers does for one of unsigned ones.
      hn::Store(hn::Xor(hn::Sub(leftmost, from), all(INT32_MIN)), di, &spans.offset[done]);
    }
    hn::Store(leftmost, di, &spans.first[done]);
    hn::Store(reach, di, &spans.reach[done]);
    hn::Store(kBlockHeight == 2 ? hn::Xor(length, all(INT32_MIN)) : length, di, &spans.limit[done]);
  }
  return static_cast<uint64_t>(hn::GetLane(hn::SumOfLanes(di, covered)));
}

// Each lane gets the value of its row.
HWY_INLINE Ints by_row(const Spans::ByRow& rows, size_t row) {
  return kBlockHeight == 1 ? all(rows[row])
                           : hn::IfThenElse(hn::FirstN(di, kBlockWidth), all(rows[row]), all(rows[row + 1]));
}

// Each row of blocks starts at the triangle's own first pixel, which leaves fewer lanes empty than a grid would.
template <class Sifting>
HWY_NOINLINE void cover_any(const DepthTest& test, const TriangleJob& job, Rows rows, Queue& queue, PixelCounts& counts,
                            Drain drain) {
  const Triangle& triangle = job.triangle;
  Spans spans;
  queue.covered += find_spans(triangle, rows, spans);
  Filling filling{queue.size, queue.pixels};
  Sifting sieve(test, triangle, rows.top);

  for (size_t row = 0, height = size_t(rows.bottom - rows.top); row < height; row += kBlockHeight) {
    if (spans.reach[row] < 0) continue;
    const Ints limits = by_row(spans.limit, row);
    Ints distances = kBlockHeight == 1 ? lane_columns() : hn::Add(lane_columns(), by_row(spans.offset, row));
    sieve.go_to(spans.first[row], static_cast<int>(row));
    for (int left = spans.reach[row]; left >= 0; left -= kBlockWidth) {
      sieve.offer(hn::Lt(distances, limits), queue, filling);
      sieve.step_across();
      distances = hn::Add(distances, all(kBlockWidth));
      if (filling.size < Queue::kCapacity) [[likely]]
        continue;
      std::exchange(filling, {}).store(queue);
      drain(*job.state, queue, counts);
    }
  }
  filling.store(queue);
}

template <class Sifting>
HWY_NOINLINE size_t cover_through(const BandWork& band, size_t next, Queue& queue, PixelCounts& counts, Drain drain) {
  const BandWork work = band;
  const DrawState& state = *work.jobs[work.order[next]].state;
  const DepthTest test(state);
  const size_t texture_lines = 2 * static_cast<size_t>(state.pipeline.tmu_count);
  Filling filling;
  for (; next < work.order.size() && work.jobs[work.order[next]].state == &state; ++next) {
    const TriangleJob& job = work.jobs[work.order[next]];
    if (next + kJobsAhead < work.order.size())
      prefetch_to_read(bytes_of(work.jobs[work.order[next + kJobsAhead]]).data(), kJobLines);
    prefetch_to_read(reinterpret_cast<const std::byte*>(job.triangle.tmus), texture_lines);
    const Rows rows = rows_in_band(job.triangle.bounds, work);
    if (std::max(job.triangle.bounds.width(), rows.bottom - rows.top) <= kBlockWidth) {
      queue.covered += cover_small<Sifting>(test, job.triangle, rows, queue, filling);
    } else {
      filling.store(queue);
      cover_any<Sifting>(test, job, rows, queue, counts, drain);
      filling = {queue.size, queue.pixels};
    }
    if (filling.size + kSmallBlocks < Queue::kCapacity) continue;
    std::exchange(filling, {}).store(queue);
    drain(state, queue, counts);
  }
  filling.store(queue);
  drain(state, queue, counts);
  return next;
}

// Takes jobs from `next` on for as long as they have the same state, and returns where it stopped.
HWY_INLINE size_t cover(const BandWork& work, size_t next, Queue& queue, PixelCounts& counts, Drain drain) {
  const DrawState& state = *work.jobs[work.order[next]].state;
  const bool writes = state.early_depth == EarlyDepth::kTestAndWrite;
  const auto run = !state.sifts_depth ? cover_through<Sieve<NoWalk, false>>
                   : state.pipeline.depth == DepthSource::kW
                       ? (writes ? cover_through<Sieve<WWalk, true>> : cover_through<Sieve<WWalk, false>>)
                       : (writes ? cover_through<Sieve<ZWalk, true>> : cover_through<Sieve<ZWalk, false>>);
  return run(work, next, queue, counts, drain);
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
