// What is on the screen, with 8 bits a channel.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backend/voodoo/memory/frame_buffers.h"
#include "backend/voodoo/memory/gamma.h"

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

// Widens each channel by repeating its bits, and passes it through its ramp.
Picture to_picture(const PixelBuffer& buffer, const std::array<GammaRamp, 3>& gamma = {});

}  // namespace glidetrace
