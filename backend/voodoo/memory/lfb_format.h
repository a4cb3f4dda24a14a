// The pixel formats of the linear frame buffer.
#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "backend/voodoo/pixel/packed_color.h"
#include "format/base/bytes.h"

namespace glidetrace {

struct LfbPixel {
  Color color;
  int depth = 0;
};

// What decides the meaning of a write mode's bits, and stands in for those that it lacks.
struct LfbControl {
  ColorFormat color_format = ColorFormat::kArgb;
  bool swizzle_bytes = false;
  bool swap_words = false;
  uint8_t alpha = 0xFF;
  uint16_t depth = 0;
};

class LfbFormat {
 public:
  LfbFormat(LfbMode mode, const LfbControl& control);
  // What reads see: the buffer's own 16 bits.
  static LfbFormat for_reading(BufferName buffer) {
    return {buffer == BufferName::kAux ? LfbMode::kAux : LfbMode::k565, LfbControl()};
  }

  size_t pixel_size() const { return glidetrace::pixel_size(mode_); }
  bool has_color() const { return mode_ != LfbMode::kAux; }
  bool has_alpha() const { return mode_ == LfbMode::k1555 || mode_ == LfbMode::k1555Depth || mode_ == LfbMode::k8888; }
  bool has_depth() const { return mode_ >= LfbMode::k565Depth; }
  // Whether a pixel is just what the buffer stores.
  bool is_native() const;

  // Swizzling moves a 16-bit pixel to the other half of its 32-bit word.
  int column(int x) const { return pixel_size() == 2 && swizzle_bytes_ != swap_words_ ? x ^ 1 : x; }

  // What the mode lacks comes from the LFB's constants.
  LfbPixel decode(const std::byte* pixel) const;
  // Whether a pixel of this format can stand for what the buffers hold: 555 has only half the greens.
  bool can_express(uint16_t color, std::optional<uint16_t> alpha) const {
    if (!has_five_bits_of_green()) return true;
    return (color >> 10 & 1) == (color >> 5 & 1) && (!alpha || !has_alpha() || *alpha == 0 || *alpha == 255);
  }
  bool has_five_bits_of_green() const {
    return mode_ == LfbMode::k555 || mode_ == LfbMode::k1555 || mode_ == LfbMode::k555Depth ||
           mode_ == LfbMode::k1555Depth;
  }
  // Fills `to` with the pixels that are nearest to these rows.
  void encode_row(std::span<const uint16_t> color, std::span<const uint16_t> aux, bool aux_is_alpha,
                  MutableBytes to) const;

  bool operator==(const LfbFormat&) const = default;

 private:
  uint32_t swizzled(uint32_t word) const;

  LfbMode mode_;
  bool blue_first_;
  bool alpha_last_;
  bool swizzle_bytes_;
  bool swap_words_;
  int constant_alpha_;
  int constant_depth_;
};

// The bytes from one row of the LFB to the next.
constexpr uint32_t lfb_stride(int screen_width, size_t pixel_size) {
  return static_cast<uint32_t>((screen_width <= 1024 ? 1024 : 2048) * pixel_size);
}

}  // namespace glidetrace
