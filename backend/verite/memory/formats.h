// The eleven pixel formats.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "backend/surface.h"
#include "format/redline/types.h"

namespace glidetrace::redline {

constexpr PixelFormat kPixels4444{2, {8, 4}, {4, 4}, {0, 4}, {}, {12, 4}};

struct FormatFacts {
  int bits = 0;        // of a pixel in memory; 0 if there is no such format
  PixelFormat layout;  // of a pixel, of an entry of the palette, or of Y, Cr and Cb as green, red and blue

  constexpr bool is_indexed() const { return bits == 4; }
  constexpr bool is_in_pairs() const { return bits == 16 && layout.bytes == 4; }
  constexpr bool can_be_drawn_to() const { return bits == 8 * layout.bytes; }
  constexpr uint64_t row_bytes(uint64_t width) const { return (width * bits + 7) / 8; }
};

constexpr FormatFacts describe_format(Format format) {
  switch (format) {
    case Format::k332: return {8, {1, {5, 3}, {2, 3}, {0, 2}}};
    case Format::kIntensity: return {8, {1, {0, 8}, {0, 8}, {0, 8}}};
    case Format::kAlpha: return {8, {.bytes = 1, .alpha = {0, 8}}};
    case Format::k565: return {16, kPixels565};
    case Format::k4444: return {16, kPixels4444};
    case Format::k1555: return {16, kPixels1555};
    case Format::kIndexed565: return {4, kPixels565};
    case Format::kIndexed4444: return {4, kPixels4444};
    case Format::kIndexed1555: return {4, kPixels1555};
    case Format::k8888: return {32, kPixels8888};
    case Format::kYuv: return {16, {4, {8, 8}, {16, 8}, {0, 8}}};
    default: return {};
  }
}

inline constexpr auto kFormatFacts = [] {
  std::array<FormatFacts, 16> all;
  for (uint32_t format = 0; format < all.size(); ++format) all[format] = describe_format(Format{format});
  return all;
}();

constexpr const FormatFacts& facts_of(Format format) {
  return kFormatFacts[size_t(format) < kFormatFacts.size() ? size_t(format) : 0];
}

// How a pixel gives red, green, blue or alpha.
struct Channel {
  BitField field;  // with no bits, the channel is 255
  int scale = 0;   // in sixteenths

  bool operator==(const Channel&) const = default;
};
using Channels = std::array<Channel, 4>;

// A field is padded with its own upper bits, or else with zeros. Alpha always is.
constexpr Channels channels_of(const PixelFormat& layout, bool is_bgr = false, bool pads = true) {
  const auto channel = [](BitField field, bool is_padded) {
    constexpr std::array kScales{0, 4080, 1360, 584, 272, 132, 65, 0, 16};
    return Channel{field, is_padded ? kScales[field.bits] : 16 << (8 - field.bits)};
  };
  return {channel(is_bgr ? layout.blue : layout.red, pads), channel(layout.green, pads),
          channel(is_bgr ? layout.red : layout.blue, pads), channel(layout.alpha, true)};
}

constexpr Color unpack(const Channels& channels, uint32_t pixel) {
  const auto level = [&](Channel own) { return own.field.bits > 0 ? int(own.field.of(pixel)) * own.scale >> 4 : 255; };
  return {level(channels[0]), level(channels[1]), level(channels[2]), level(channels[3])};
}

// Without a threshold, in sixteenths, low bits are dropped. Alpha is never dithered. An intensity is the green.
constexpr uint32_t pack(const Channels& channels, Color color, std::optional<int> threshold = std::nullopt) {
  const auto field = [](BitField own, int level, std::optional<int> dither) {
    const int lost = 8 - own.bits;
    if (dither) level += (*dither << lost >> 4) - (level >> own.bits);
    return own.bits > 0 ? uint32_t(level >> lost) << own.shift : 0;
  };
  if (channels[0].field == channels[1].field) color.r = color.b = color.g;
  return field(channels[0].field, color.r, threshold) | field(channels[1].field, color.g, threshold) |
         field(channels[2].field, color.b, threshold) | field(channels[3].field, color.a, std::nullopt);
}

}  // namespace glidetrace::redline
