// The last stage: blending, dithering and the write.
#if defined(GLIDETRACE_WRITE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLIDETRACE_WRITE_INL_H
#undef GLIDETRACE_WRITE_INL_H
#else
#define GLIDETRACE_WRITE_INL_H
#endif

#include "backend/voodoo/raster/fast/blend-inl.h"

HWY_BEFORE_NAMESPACE();
namespace glidetrace::HWY_NAMESPACE {

using WriteStage = void (*)(const DrawState&, const Queue&, const Queue::Each<Colors>& fogged);

enum class Packing : uint8_t { kCut565, kDithered565, k8888 };

template <size_t kIndex, Packing kPacking>
void write_usual_blend(const DrawState& state, const Queue& queue, const Queue::Each<Colors>& fogged) {
  constexpr Blend kHow = kUsualBlends[kIndex];
  constexpr bool kWide = kPacking == Packing::k8888;
  const Pipeline& p = state.pipeline;
  const Thresholds thresholds(p.dither, p);
  const Ints color_mask = all_bits(p.color_mask);
  const Ints own_alpha = all_bits(p.alpha_blend == Blend() ? 0xFFFF0000 : 0);
  const Pixels buffer = state.color;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    const Mask alive = queue.alive[i];
    auto* const pixels = buffer.at<kWide>(block.x, block.y);
    const Colors source = fogged[i];
    Colors color = source;
    // Titles leave blending on for much that is opaque.
    const bool is_opaque =
        kHow == Blend() || (kHow.destination == BlendFactor::kOneMinusSourceAlpha &&
                            hn::AllFalse(di, hn::And(alive, hn::Lt(ints(source.ag), all(0xFF0000)))));
    if (!is_opaque) {
      const Ints stored = load_pixels(pixels, buffer.stride);
      color = blend_usually<kHow>(source, kWide ? from_argb(stored) : from_565(stored));
      if constexpr (kWide) color.ag = shorts(merge_bits(own_alpha, ints(source.ag), ints(color.ag)));
    }
    const Ints packed = kWide ? merge_bits(color_mask, to_8888(color), load_pixels(pixels, buffer.stride))
                              : to_565(color, kPacking == Packing::kDithered565, shorts(thresholds.doubled_at(block)));
    store_pixels(packed, alive, pixels, buffer.stride);
  }
}

// It also keeps the alpha buffer.
template <bool kWide>
void write_any_blend(const DrawState& state, const Queue& queue, const Queue::Each<Colors>& fogged) {
  const Pipeline& p = state.pipeline;
  const Thresholds thresholds(p.dither, p);
  const bool dithered = p.dither != DitherMode::kDisable;
  const bool is_1555 = p.bits == ColorBits::k1555;
  for (size_t i = 0, size = queue.size; i < size; ++i) {
    const Block& block = queue.blocks[i];
    auto* const pixels = state.color.at<kWide>(block.x, block.y);
    const Ints stored = load_pixels(pixels, state.color.stride);
    Colors destination = kWide     ? from_argb(stored)
                         : is_1555 ? from_1555(stored)
                                   : from_565(stored) | all(Packed::where(false, true));
    if (!kWide && p.subtracts_dither) destination = subtract_dither(p.bits, destination, thresholds.at(block));
    uint16_t* const alphas = p.has_alpha_buffer() ? state.aux.at<false>(block.x, block.y) : nullptr;
    if (alphas != nullptr)
      destination = with_alpha_of(destination, grey(hn::And(load_pixels(alphas, state.aux.stride), all(255))));
    const Colors color = blend_all(p, fogged[i], destination, queue.colors[i]);
    if (alphas != nullptr) store_pixels(alpha_of(color), queue.alive[i], alphas, state.aux.stride);
    if (!p.writes_color) continue;
    const Ints packed = kWide     ? merge_bits(all_bits(p.color_mask), to_8888(color), stored)
                        : is_1555 ? to_1555(color, dithered, thresholds.at(block))
                                  : to_565(color, dithered, shorts(thresholds.doubled_at(block)));
    store_pixels(packed, queue.alive[i], pixels, state.color.stride);
  }
}

template <size_t... kIndex>
constexpr auto usual_write_stages(std::index_sequence<kIndex...> /*all*/) {
  return std::array{std::array<WriteStage, 3>{write_usual_blend<kIndex, Packing::kCut565>,
                                              write_usual_blend<kIndex, Packing::kDithered565>,
                                              write_usual_blend<kIndex, Packing::k8888>}...};
}

HWY_INLINE WriteStage write_stage_for(const DrawState& state) {
  static constexpr auto kUsual = usual_write_stages(std::make_index_sequence<kUsualBlends.size()>());
  const Pipeline& p = state.pipeline;
  if (!state.usual_blend) return p.is_wide() ? write_any_blend<true> : write_any_blend<false>;
  const Packing packing = p.is_wide()                        ? Packing::k8888
                          : p.dither != DitherMode::kDisable ? Packing::kDithered565
                                                             : Packing::kCut565;
  return kUsual[*state.usual_blend][static_cast<size_t>(packing)];
}

}  // namespace glidetrace::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif
