// A picture with its samples as they were stored, in 8 or 16 bits. Grey has three equal channels.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backend/picture.h"

namespace glidetrace {

using Samples = std::array<uint16_t, 3>;

struct Image {
  static constexpr int kLongestSide = 8192;

  bool operator==(const Image&) const = default;

  Size size;
  bool is_deep = false;         // has 16 bits
  std::vector<Samples> pixels;  // top row first
};

// From a sample of 8 bits to the same in 16.
constexpr int kDeepStep = 257;

// The colour of a stored pixel in 8 bits, or else its value in 16, which are the top ones if it has more.
Samples samples_of(const PixelFormat& format, uint32_t pixel);
inline bool is_deep(const PixelFormat& format) { return format.value.bits > 0; }

// The largest difference in any channel.
int sample_distance(Samples a, Samples b);

Image to_image(const Surface& surface);
Picture to_picture(const Image& image);

// Whether each side of `large` is a whole multiple of that of `small`.
bool is_multiple_of(Size large, Size small);
// Each pixel is the mean of its part of the image, which may not be empty.
Image shrunk(const Image& image, Size size);
// From 8 bits to 16.
void deepen(Image& image);

}  // namespace glidetrace
