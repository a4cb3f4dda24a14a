#include "replayer/output/image.h"

#include <algorithm>
#include <cstdlib>

namespace glidetrace {

Samples samples_of(const PixelFormat& format, uint32_t pixel) {
  if (!is_deep(format)) {
    const Color color = format.color(pixel);
    return {uint16_t(color.r), uint16_t(color.g), uint16_t(color.b)};
  }
  auto value = static_cast<uint32_t>(uint64_t{format.value.of(pixel)} << (32 - format.value.bits));
  for (int filled = format.value.bits; filled < 16; filled *= 2) value |= value >> filled;
  const auto grey = static_cast<uint16_t>(value >> 16);
  return {grey, grey, grey};
}

int sample_distance(Samples a, Samples b) {
  return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
}

Image to_image(const Surface& surface) {
  const Size size = surface.size();
  Image image{size, is_deep(surface.format()), std::vector<Samples>(size_t(size.width) * size_t(size.height))};
  if (!image.is_deep) {
    std::ranges::transform(to_picture(surface).pixels, image.pixels.begin(), [](Rgb color) {
      return Samples{color.r, color.g, color.b};
    });
    return image;
  }
  auto next = image.pixels.begin();
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) *next++ = samples_of(surface.format(), surface.at(x, y));
  }
  return image;
}

Picture to_picture(const Image& image) {
  Picture picture{image.size, std::vector<Rgb>(image.pixels.size())};
  std::ranges::transform(image.pixels, picture.pixels.begin(), [shift = image.is_deep ? 8 : 0](Samples samples) {
    return Rgb{uint8_t(samples[0] >> shift), uint8_t(samples[1] >> shift), uint8_t(samples[2] >> shift)};
  });
  return picture;
}

bool is_multiple_of(Size large, Size small) {
  const auto holds = [](int whole, int part) { return part > 0 && whole >= part && whole % part == 0; };
  return holds(large.width, small.width) && holds(large.height, small.height);
}

Image shrunk(const Image& image, Size size) {
  const auto part = [](int index, int parts, int whole) {
    return std::pair(index * whole / parts, std::max((index + 1) * whole / parts, index * whole / parts + 1));
  };
  Image small{size, image.is_deep};
  small.pixels.reserve(size_t(size.width) * size_t(size.height));
  for (int y = 0; y < size.height; ++y) {
    const auto [top, bottom] = part(y, size.height, image.size.height);
    for (int x = 0; x < size.width; ++x) {
      const auto [left, right] = part(x, size.width, image.size.width);
      std::array<uint64_t, 3> sums{};
      for (int row = top; row < bottom; ++row) {
        for (const Samples each : std::span(image.pixels).subspan(row * image.size.width + left, right - left))
          sums = {sums[0] + each[0], sums[1] + each[1], sums[2] + each[2]};
      }
      const auto mean = [count = uint64_t(bottom - top) * uint64_t(right - left)](uint64_t sum) {
        return static_cast<uint16_t>((sum + count / 2) / count);
      };
      small.pixels.push_back({mean(sums[0]), mean(sums[1]), mean(sums[2])});
    }
  }
  return small;
}

void deepen(Image& image) {
  image.is_deep = true;
  for (Samples& samples : image.pixels) {
    for (uint16_t& sample : samples) sample = static_cast<uint16_t>(sample * kDeepStep);
  }
}

}  // namespace glidetrace
