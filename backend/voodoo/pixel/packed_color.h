// Colours as the chip's registers and buffers hold them.
#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "backend/color.h"
#include "format/glide/constants.h"

namespace glidetrace {

// The chip's multiplication by an 8-bit factor, under which 255 is one.
constexpr int scale(int value, int factor) { return value * (factor + 1) >> 8; }

constexpr Color from_565(uint32_t pixel) { return {widen(pixel, 11, 5), widen(pixel, 5, 6), widen(pixel, 0, 5), 255}; }

constexpr uint16_t truncate_to_565(Color color) {
  return static_cast<uint16_t>(color.r >> 3 << 11 | color.g >> 2 << 5 | color.b >> 3);
}

// Of a colour buffer. With 32 bits of colour, the auxiliary buffer has 8 of stencil above 24 of depth.
enum class ColorBits : uint8_t { k565, k1555, k8888 };

constexpr uint32_t kWideDepthMask = 0xFFFFFF;
constexpr int kStencilShift = 24;

constexpr Color from_1555(uint32_t pixel) {
  return {widen(pixel, 10, 5), widen(pixel, 5, 5), widen(pixel, 0, 5), widen(pixel, 15, 1)};
}

constexpr Color from_buffer(ColorBits bits, uint32_t pixel) {
  return bits == ColorBits::k565    ? from_565(pixel)
         : bits == ColorBits::k1555 ? from_1555(pixel)
                                    : Color::from_argb(pixel);
}

constexpr uint32_t truncate_to(ColorBits bits, Color color) {
  if (bits == ColorBits::k1555)
    return uint32_t(color.a >> 7 << 15 | color.r >> 3 << 10 | color.g >> 3 << 5 | color.b >> 3);
  return bits == ColorBits::k565 ? truncate_to_565(color) : color.argb();
}

// What the colour buffer and the auxiliary buffer hold at a pixel.
struct Stored {
  uint32_t color = 0;
  uint32_t aux = 0;

  bool operator==(const Stored&) const = default;
};

constexpr Color unpack_color(uint32_t packed, ColorFormat format) {
  const bool alpha_last = format == ColorFormat::kRgba || format == ColorFormat::kBgra;
  Color color = Color::from_argb(alpha_last ? std::rotr(packed, 8) : packed);
  if (format == ColorFormat::kAbgr || format == ColorFormat::kBgra) std::swap(color.r, color.b);
  return color;
}

}  // namespace glidetrace
