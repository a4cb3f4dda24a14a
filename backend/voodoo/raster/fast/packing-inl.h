// A quarter of the lanes of a game's blocks are beside their triangle, or hidden. For the TMUs, where most of the work
// is, the pixels that are alive can be packed into fewer vectors. That pays only with AVX-512's instructions for it.
#if defined(GLIDETRACE_PACKING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_PACKING_INL_H
#undef GLIDETRACE_PACKING_INL_H
#else
#define GLIDETRACE_PACKING_INL_H
#endif

#include "backend/voodoo/raster/fast/color-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

// A number for each pixel of a queue.
class ByPixel {
 public:
  HWY_INLINE Ints operator[](size_t vector) const { return hn::Load(di, &numbers_[vector * kLanes]); }
  HWY_INLINE Ints from(size_t pixel) const { return hn::LoadU(di, &numbers_[pixel]); }
  HWY_INLINE void store(size_t pixel, Ints values) { hn::StoreU(values, di, &numbers_[pixel]); }

 private:
  alignas(64) std::array<int32_t, (Queue::kCapacity + 1) * kLanes> numbers_;
};

#if HWY_TARGET == HWY_AVX3
HWY_INLINE bool is_worth_packing(const Queue& queue) {
  constexpr uint64_t kMostInBlock = 13;
  return queue.pixels < queue.size * kMostInBlock;
}

// Gives each block its own, of the colours that fill the first `vectors` of the queue's.
HWY_INLINE void unpack_colors(Queue& queue, size_t vectors, ByPixel& scratch) {
  for (size_t i = 0; i < vectors; ++i) scratch.store(i * kLanes, to_8888(queue.colors[i]));
  for (size_t i = 0, pixel = 0, size = queue.size; i < size; ++i) {
    const Mask alive = queue.alive[i];
    const Ints argb = scratch.from(pixel);
    queue.colors[i] = from_argb({_mm512_mask_expand_epi32(argb.raw, alive.raw, argb.raw)});
    pixel += count(alive);
  }
}
#endif

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
