#include "backend/voodoo/memory/lfb_format.h"

namespace glidetrace {
namespace {

bool is_565(LfbMode mode) { return mode == LfbMode::k565 || mode == LfbMode::k565Depth; }
bool is_888(LfbMode mode) { return mode == LfbMode::k888 || mode == LfbMode::k8888; }

}  // namespace

LfbFormat::LfbFormat(LfbMode mode, const LfbControl& control)
    : mode_(mode),
      blue_first_(control.color_format == ColorFormat::kAbgr || control.color_format == ColorFormat::kBgra),
      alpha_last_(control.color_format == ColorFormat::kRgba || control.color_format == ColorFormat::kBgra),
      swizzle_bytes_(control.swizzle_bytes),
      swap_words_(control.swap_words),
      constant_alpha_(control.alpha),
      constant_depth_(control.depth) {}

bool LfbFormat::is_native() const {
  return (mode_ == LfbMode::kAux || (mode_ == LfbMode::k565 && !blue_first_)) && !swizzle_bytes_ && !swap_words_;
}

// Its own inverse. Within a 16-bit pixel only the bytes can change places.
uint32_t LfbFormat::swizzled(uint32_t word) const {
  if (swizzle_bytes_) word = (word & 0x00FF00FF) << 8 | (word >> 8 & 0x00FF00FF);
  return pixel_size() == 4 && swizzle_bytes_ != swap_words_ ? std::rotl(word, 16) : word;
}

LfbPixel LfbFormat::decode(const std::byte* pixel) const {
  const uint32_t word = swizzled(pixel_size() == 4 ? load<uint32_t>(pixel) : load<uint16_t>(pixel));
  LfbPixel result{.depth = has_depth() ? int(mode_ == LfbMode::kAux ? word : word >> 16) : constant_depth_};
  if (is_565(mode_)) {
    result.color = from_565(word);
  } else if (is_888(mode_)) {
    result.color = Color::from_argb(alpha_last_ ? std::rotr(word, 8) : word);
  } else {
    const auto half = static_cast<uint16_t>(word);
    const uint32_t bits = alpha_last_ ? std::rotr(half, 1) : half;
    result.color = {widen(bits, 10, 5), widen(bits, 5, 5), widen(bits, 0, 5), widen(bits, 15, 1)};
  }
  if (blue_first_) std::swap(result.color.r, result.color.b);
  if (!has_alpha()) result.color.a = constant_alpha_;
  return result;
}

void LfbFormat::encode_row(std::span<const uint16_t> color, std::span<const uint16_t> aux, bool aux_is_alpha,
                           MutableBytes to) const {
  if (is_native()) {
    std::memcpy(to.data(), (has_color() ? color : aux).data(), to.size());
    return;
  }
  for (size_t x = 0; x < color.size(); ++x) {
    const size_t shown = std::min<size_t>(column(static_cast<int>(x)), color.size() - 1);
    Color pixel = from_565(color[shown]);
    pixel.a = aux_is_alpha ? aux[shown] & 255 : 0;
    if (blue_first_) std::swap(pixel.r, pixel.b);
    uint32_t word = 0;
    if (mode_ == LfbMode::kAux) {
      word = aux[shown];
    } else if (is_565(mode_)) {
      word = truncate_to_565(pixel);
    } else if (is_888(mode_)) {
      word = alpha_last_ ? std::rotl(pixel.argb(), 8) : pixel.argb();
    } else {
      const auto half =
          static_cast<uint16_t>(pixel.a >> 7 << 15 | pixel.r >> 3 << 10 | pixel.g >> 3 << 5 | pixel.b >> 3);
      word = alpha_last_ ? std::rotl(half, 1) : half;
    }
    if (has_depth() && has_color()) word |= uint32_t{aux[shown]} << 16;
    word = swizzled(word);
    if (pixel_size() == 4) {
      store(&to[4 * x], word);
    } else {
      store(&to[2 * x], static_cast<uint16_t>(word));
    }
  }
}

}  // namespace glidetrace
