#include "backend/texture.h"

#include <algorithm>

namespace glidetrace {

TextureImage resized(const TextureImage& image, Size size) {
  const auto part = [](int index, int from, int to) {
    return std::pair(index * from / to, std::max((index + 1) * from / to, index * from / to + 1));
  };
  TextureImage result{size};
  for (int t = 0; t < size.height; ++t) {
    for (int s = 0; s < size.width; ++s) {
      const auto [left, right] = part(s, image.size.width, size.width);
      const auto [top, bottom] = part(t, image.size.height, size.height);
      std::array<int64_t, 4> sum{};
      for (int y = top; y < bottom; ++y) {
        for (int x = left; x < right; ++x) {
          const Color color = image.at(x, y);
          sum = {sum[0] + color.r, sum[1] + color.g, sum[2] + color.b, sum[3] + color.a};
        }
      }
      const int count = (right - left) * (bottom - top);
      for (const int64_t channel : sum) result.rgba.push_back(std::byte((channel + count / 2) / count));
    }
  }
  return result;
}

}  // namespace glidetrace
