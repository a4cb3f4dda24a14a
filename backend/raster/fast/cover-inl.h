// The first stage: which pixels a triangle covers, and which of those pass the stipple and depth tests.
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

HWY_INLINE Mask passes_stipple(const Pipeline& p, const Block& block) {
  const Ints y = hn::Add(all(block.y), lane_rows());
  const Ints row = hn::And(p.upside_down ? hn::Sub(all(p.screen_height - 1), y) : y, all(3));
  const Ints bit = hn::Add(hn::ShiftLeft<3>(row), hn::AndNot(hn::Add(all(block.x), lane_columns()), all(7)));
  return hn::TestBit(hn::BitCast(di, hn::Shr(hn::Set(du, p.stipple_pattern), hn::BitCast(du, bit))), all(1));
}

// Takes jobs from `next` on for as long as they have the same state, and returns where it stopped.
template <DepthSource kDepth>
HWY_NOINLINE size_t cover(const BandWork& work, size_t next, Queue& queue, PixelCounts& counts, Drain drain) {
  const DrawState& state = *work.jobs[work.order[next]].state;
  const Pipeline& p = state.pipeline;
  const Comparison depth_test(p.depth_test);
  const Ints bias = all(p.compare_to_bias ? 0 : p.depth_bias);
  const bool compare_to_bias = p.compare_to_bias;
  const bool stipple = p.stipple;
  const bool writes_now = p.aux_write == AuxWrite::kDepth && !state.tests_color;
  const bool writes_later = p.aux_write == AuxWrite::kDepth && state.tests_color;
  uint16_t* const aux = state.aux;
  const int stride = state.stride;
  uint64_t pixels_in = 0;
  uint64_t depth_fails = 0;
  size_t size = 0;

  for (; next < work.order.size() && work.jobs[work.order[next]].state == &state; ++next) {
    const Triangle& triangle = work.jobs[work.order[next]].triangle;
    const Rect bounds = triangle.bounds;
    const int bottom = std::min(bounds.bottom, work.bottom);
    const bool is_wide = bounds.width() > 2 * kBlockWidth;
    const std::array steps{all(triangle.edges[0].dx * kBlockWidth), all(triangle.edges[1].dx * kBlockWidth),
                           all(triangle.edges[2].dx * kBlockWidth)};

    for (int y = std::max(bounds.top, work.top) & -kBlockHeight; y < bottom; y += kBlockHeight) {
      const int row = y - bounds.top;
      const Place start(0, row);
      std::array edges{start.at(triangle.edges[0]), start.at(triangle.edges[1]), start.at(triangle.edges[2])};
      // The bounds are a fourth edge, since the clip window may have cut them.
      const Ints rows = hn::Add(lane_rows(), all(row));
      const Ints rows_outside = hn::Or(rows, hn::Sub(all(bounds.height() - 1), rows));
      Ints beyond = hn::Sub(all(bounds.width() - 1), lane_columns());

      for (int x = bounds.left; x < bounds.right; x += kBlockWidth) {
        const std::array here = edges;
        const Ints off_bounds = hn::Or(beyond, rows_outside);
        Mask alive = hn::Gt(hn::Or(hn::Or3(here[0], here[1], here[2]), off_bounds), all(-1));
        edges = {hn::Add(here[0], steps[0]), hn::Add(here[1], steps[1]), hn::Add(here[2], steps[2])};
        beyond = hn::Sub(beyond, all(kBlockWidth));
        if (is_wide && hn::AllFalse(di, alive)) {
          // What is outside an edge that falls to the right stays outside.
          const Ints lost = hn::Or3(hn::And(here[0], steps[0]), hn::And(here[1], steps[1]), hn::And(here[2], steps[2]));
          if (hn::AllTrue(di, hn::Lt(hn::Or(lost, off_bounds), all(0)))) break;
          continue;
        }

        const Block block{&triangle, x, y};
        pixels_in += count(alive);
        if (stipple) alive = hn::And(alive, passes_stipple(p, block));
        if constexpr (kDepth != DepthSource::kNone) {
          const Place place(x - bounds.left, row);
          const Ints own = kDepth == DepthSource::kW ? place.floating_w(triangle.w) : iterated_z(place.at(triangle.z));
          const Ints depth = clamp(hn::Add(own, bias), all(0), all(0xFFFF));
          uint16_t* const pixels = aux + ptrdiff_t{y} * stride + x;
          const Ints stored = load_pixels(pixels, stride);
          const Mask passed =
              depth_test.passes(compare_to_bias ? all(static_cast<uint16_t>(p.depth_bias)) : depth, stored);
          depth_fails += count(hn::AndNot(passed, alive));
          alive = hn::And(alive, passed);
          if (writes_now) store_pixels(hn::IfThenElse(alive, depth, stored), pixels, stride);
          if (writes_later) queue.depth[size] = depth;
        }
        queue.blocks[size] = block;
        queue.alive[size] = alive;
        size += hn::AllFalse(di, alive) ? 0 : 1;
        if (size == Queue::kCapacity) {
          queue.size = std::exchange(size, 0);
          drain(state, queue, counts);
        }
      }
    }
    if (writes_later) {  // The next triangle has to find this one's depths.
      queue.size = std::exchange(size, 0);
      drain(state, queue, counts);
    }
  }
  queue.size = size;
  drain(state, queue, counts);
  counts.in += pixels_in;
  counts.depth_fails += depth_fails;
  return next;
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
