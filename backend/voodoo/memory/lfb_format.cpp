#include "backend/voodoo/memory/lfb_format.h"

#include <array>

#include "backend/voodoo/pixel/dither.h"

namespace glidetrace {
namespace {

bool is_565(LfbMode mode) { return mode == LfbMode::k565 || mode == LfbMode::k565Depth; }
bool is_888(LfbMode mode) { return mode == LfbMode::k888 || mode == LfbMode::k8888; }

}  // namespace

LfbFormat::LfbFormat(LfbMode mode, ColorBits bits, const LfbControl& control)
    : mode_(mode),
      bits_(bits),
      blue_first_(control.color_format == ColorFormat::kAbgr || control.color_format == ColorFormat::kBgra),
      alpha_last_(control.color_format == ColorFormat::kRgba || control.color_format == ColorFormat::kBgra),
      swizzle_bytes_(control.swizzle_bytes),
      swap_words_(control.swap_words),
      constant_alpha_(control.alpha),
      constant_depth_(static_cast<int>(control.depth & (bits == ColorBits::k8888 ? kWideDepthMask : 0xFFFF))),
      constant_stencil_(control.stencil) {}

bool LfbFormat::is_native() const {
  if (swizzle_bytes_ || swap_words_) return false;
  if (!has_color()) return mode_ == own_mode(bits_, BufferName::kAux);
  return mode_ == own_mode(bits_, BufferName::kBack) && !blue_first_ && (!alpha_last_ || mode_ == LfbMode::k565);
}

// Its own inverse. Within a 16-bit pixel only the bytes can change places.
uint32_t LfbFormat::swizzled(uint32_t word) const {
  if (swizzle_bytes_) word = (word & 0x00FF00FF) << 8 | (word >> 8 & 0x00FF00FF);
  return pixel_size() == 4 && swizzle_bytes_ != swap_words_ ? std::rotl(word, 16) : word;
}

LfbPixel LfbFormat::decode(const std::byte* pixel) const {
  const uint32_t word = swizzled(pixel_size() == 4 ? load<uint32_t>(pixel) : load<uint16_t>(pixel));
  LfbPixel result{.depth = constant_depth_, .stencil = constant_stencil_};
  if (mode_ == LfbMode::kWideAux) {
    result = {.depth = int(word & kWideDepthMask), .stencil = int(word >> kStencilShift)};
  } else if (has_depth()) {
    result.depth = int(mode_ == LfbMode::kAux ? word : word >> 16) << (bits_ == ColorBits::k8888 ? 8 : 0);
  }
  if (is_565(mode_)) {
    result.color = from_565(word);
  } else if (is_888(mode_)) {
    result.color = Color::from_argb(alpha_last_ ? std::rotr(word, 8) : word);
  } else {
    const auto half = static_cast<uint16_t>(word);
    result.color = from_1555(alpha_last_ ? std::rotr(half, 1) : half);
  }
  if (blue_first_) std::swap(result.color.r, result.color.b);
  if (!has_alpha()) result.color.a = constant_alpha_;
  return result;
}

void LfbFormat::encode(Stored stored, bool aux_is_alpha, std::byte* pixel) const {
  Color color = from_buffer(bits_, stored.color);
  if (aux_is_alpha || bits_ == ColorBits::k565) color.a = aux_is_alpha ? int(stored.aux & 255) : 0;
  if (blue_first_) std::swap(color.r, color.b);
  const uint32_t depth = (bits_ == ColorBits::k8888 ? stored.aux >> 8 : stored.aux) & 0xFFFF;
  uint32_t word = 0;
  if (!has_color()) {
    word = mode_ == LfbMode::kAux ? depth : stored.aux;
  } else if (is_565(mode_)) {
    word = truncate_to_565(color);
  } else if (is_888(mode_)) {
    word = alpha_last_ ? std::rotl(color.argb(), 8) : color.argb();
  } else {
    const auto half = static_cast<uint16_t>(truncate_to(ColorBits::k1555, color));
    word = alpha_last_ ? std::rotl(half, 1) : half;
  }
  if (has_depth() && has_color()) word |= depth << 16;
  word = swizzled(word);
  pixel_size() == 4 ? store(pixel, word) : store(pixel, static_cast<uint16_t>(word));
}

bool LfbFormat::can_express_all() const {
  if (!has_color()) return mode_ == own_mode(bits_, BufferName::kAux);
  return bits_ == ColorBits::k565 ? is_565(mode_) || is_888(mode_) : mode_ == own_mode(bits_, BufferName::kBack);
}

bool LfbFormat::can_express(Stored stored, bool aux_is_alpha) const {
  std::array<std::byte, 4> pixel{};
  encode(stored, aux_is_alpha, pixel.data());
  return bypass(decode(pixel.data()), stored, aux_is_alpha, DitherMode::kDisable, 0, 0) == stored;
}

Stored LfbFormat::bypass(const LfbPixel& pixel, Stored before, bool aux_is_alpha, DitherMode dither_mode, int x,
                         int y) const {
  if (has_color()) before.color = dither(dither_mode, bits_, pixel.color, x, y);
  if (has_color() && aux_is_alpha) {
    if (has_alpha()) before.aux = static_cast<uint32_t>(pixel.color.a);
  } else if (has_depth()) {
    before.aux =
        static_cast<uint32_t>(pixel.depth) | (bits_ == ColorBits::k8888 ? uint32_t(pixel.stencil) << kStencilShift : 0);
  }
  return before;
}

}  // namespace glidetrace
