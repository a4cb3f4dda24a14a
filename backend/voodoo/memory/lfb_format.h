// The pixel formats of the linear frame buffer.
#pragma once

#include <cstdint>

#include "backend/voodoo/pixel/packed_color.h"
#include "format/base/bytes.h"

namespace glidetrace {

struct LfbPixel {
  Color color;
  int depth = 0;  // of as many bits as the buffer has
  int stencil = 0;
};

// What decides the meaning of a write mode's bits, and stands in for those that it lacks.
struct LfbControl {
  ColorFormat color_format = ColorFormat::kArgb;
  bool swizzle_bytes = false;
  bool swap_words = false;
  uint8_t alpha = 0xFF;
  uint32_t depth = 0;
  uint8_t stencil = 0;
};

// The mode whose pixels are just what a buffer stores.
constexpr LfbMode own_mode(ColorBits bits, BufferName buffer) {
  if (is_aux(buffer)) return bits == ColorBits::k8888 ? LfbMode::kWideAux : LfbMode::kAux;
  return bits == ColorBits::k565 ? LfbMode::k565 : bits == ColorBits::k1555 ? LfbMode::k1555 : LfbMode::k8888;
}

// A mode, over buffers of some bits.
class LfbFormat {
 public:
  LfbFormat(LfbMode mode, ColorBits bits, const LfbControl& control);
  // What reads see.
  static LfbFormat for_reading(ColorBits bits, BufferName buffer) {
    return {own_mode(bits, buffer), bits, LfbControl()};
  }

  size_t pixel_size() const { return glidetrace::pixel_size(mode_); }
  bool has_color() const { return mode_ != LfbMode::kAux && mode_ != LfbMode::kWideAux; }
  bool has_alpha() const { return mode_ == LfbMode::k1555 || mode_ == LfbMode::k1555Depth || mode_ == LfbMode::k8888; }
  bool has_depth() const { return mode_ >= LfbMode::kWideAux; }
  // Whether a pixel is just what the buffer stores.
  bool is_native() const;

  // Swizzling moves a 16-bit pixel to the other half of its 32-bit word.
  int column(int x) const { return pixel_size() == 2 && swizzle_bytes_ != swap_words_ ? x ^ 1 : x; }

  // What the mode lacks comes from the LFB's constants.
  LfbPixel decode(const std::byte* pixel) const;
  // The pixel that is nearest to what the buffers hold.
  void encode(Stored stored, bool aux_is_alpha, std::byte* pixel) const;
  // Whether that is always the same, and whether this one is: 555 has only half the greens of 565.
  bool can_express_all() const;
  bool can_express(Stored stored, bool aux_is_alpha) const;

  // What the buffers hold after a write that goes round the pipeline. Of all that, only dithering applies.
  Stored bypass(const LfbPixel& pixel, Stored before, bool aux_is_alpha, DitherMode dither_mode, int x, int y) const;

  bool operator==(const LfbFormat&) const = default;

 private:
  uint32_t swizzled(uint32_t word) const;

  LfbMode mode_;
  ColorBits bits_;
  bool blue_first_;
  bool alpha_last_;
  bool swizzle_bytes_;
  bool swap_words_;
  int constant_alpha_;
  int constant_depth_;
  int constant_stencil_;
};

}  // namespace glidetrace
