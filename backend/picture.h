// What is on the screen, with 8 bits a channel.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "backend/surface.h"

namespace glidetrace {

struct Rgb {
  uint8_t r = 0;
  uint8_t g = 0;
  uint8_t b = 0;

  bool operator==(const Rgb&) const = default;
};

struct Picture {
  Size size;
  std::vector<Rgb> pixels;  // top row first
};

// Between the front buffer and the screen: red, green and blue.
using GammaTable = std::array<std::array<uint8_t, 256>, 3>;

Picture to_picture(const Surface& surface, const std::optional<GammaTable>& gamma = std::nullopt);
OwnedSurface to_surface(const Picture& picture, const PixelFormat& format);

inline Rgb to_rgb(Color color) { return {uint8_t(color.r), uint8_t(color.g), uint8_t(color.b)}; }

// The largest difference in any channel.
int channel_error(Rgb a, Rgb b);

}  // namespace glidetrace
