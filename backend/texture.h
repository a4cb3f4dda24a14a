// Textures, whatever their formats. What these hold refers to the state that they came from, and lasts while that does.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "backend/color.h"
#include "format/api/screen.h"
#include "format/base/bytes.h"

namespace glidetrace {

struct ByteRange {
  uint32_t address = 0;
  uint32_t size = 0;

  uint32_t end() const { return address + size; }
  bool operator==(const ByteRange&) const = default;
};

struct TextureImage {
  Size size;
  Buffer rgba;

  Color at(int s, int t) const {
    const auto channel = [&](size_t i) { return int(rgba[4 * (size_t(t) * size_t(size.width) + size_t(s)) + i]); };
    return {channel(0), channel(1), channel(2), channel(3)};
  }
  void add(Color color) {
    for (const int channel : {color.r, color.g, color.b, color.a}) rgba.push_back(std::byte(channel));
  }
  bool operator==(const TextureImage&) const = default;
};

// Each texel is the mean of its part of the image, which may not be empty.
TextureImage resized(const TextureImage& image, Size size);

struct TextureLevel {
  Size size;
  uint32_t address = 0;
  std::function<Color(int s, int t)> texel;

  TextureImage image() const {
    TextureImage decoded{size};
    for (int t = 0; t < size.height; ++t) {
      for (int s = 0; s < size.width; ++s) decoded.add(texel(s, t));
    }
    return decoded;
  }
};

enum class TextureWrap : uint8_t { kRepeat, kClamp, kMirror };

// As a texture unit reads it.
struct SampledTexture {
  int unit = 0;
  uint32_t format = 0;               // by the API's number
  std::vector<TextureLevel> levels;  // the largest first
  std::array<TextureWrap, 2> wrap{};
  bool magnifies_smoothly = false;
  // The same for two whose largest levels look the same.
  std::function<uint64_t()> fingerprint;
};

}  // namespace glidetrace
