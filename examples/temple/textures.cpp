#include "textures.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace temple {
namespace {

// Smooth, and repeats every `period` cells.
float noise(float u, float v, int period) {
  const float x = u * static_cast<float>(period);
  const float y = v * static_cast<float>(period);
  const auto at = [&](int dx, int dy) {
    return scatter((static_cast<int>(x) + dx) % period, (static_cast<int>(y) + dy) % period + period);
  };
  const float across = smooth_step(0, 1, x - std::floor(x));
  return std::lerp(std::lerp(at(0, 0), at(1, 0), across), std::lerp(at(0, 1), at(1, 1), across),
                   smooth_step(0, 1, y - std::floor(y)));
}

float clouds(float u, float v, int period) {
  float sum = 0;
  for (int octave = 0; octave < 5; ++octave) sum += noise(u, v, period << octave) / static_cast<float>(2 << octave);
  return sum;
}

// How far a point is from the nearest of `count` evenly spaced lines, in spacings.
float from_line(float value, float count) { return std::fabs(value * count - std::round(value * count)); }

void pack(const std::vector<Vec>& colors, GrTextureFormat_t format, std::vector<uint8_t>& texels) {
  for (size_t i = 0; i < colors.size(); ++i) {
    // A little noise hides the steps of five bits.
    const auto bits = [&](float value, float most) {
      return static_cast<int>(std::min(std::max(value, 0.0F) * most + scatter(static_cast<int>(i), 3) * 0.99F, most));
    };
    const Vec color = colors[i];
    if (format == GR_TEXFMT_ALPHA_8) {
      texels.push_back(static_cast<uint8_t>(bits(color.x, 255)));
    } else {
      const int texel = bits(color.x, 31) << 11 | bits(color.y, 63) << 5 | bits(color.z, 31);
      texels.insert(texels.end(), {static_cast<uint8_t>(texel), static_cast<uint8_t>(texel >> 8)});
    }
  }
}

std::vector<Vec> halved(const std::vector<Vec>& colors, size_t size) {
  std::vector<Vec> half(size * size / 4);
  for (size_t i = 0; i < colors.size() && size > 1; ++i) {
    Vec& sum = half[i / size / 2 * (size / 2) + i % size / 2];
    sum = sum + colors[i] * 0.25F;
  }
  return half;
}

}  // namespace

Texture::Texture(GrChipID_t tmu, GrLOD_t size_log2, GrTextureFormat_t format, const Paint& paint)
    : tmu_(tmu), info_{GR_LOD_LOG2_1, size_log2, GR_ASPECT_LOG2_1x1, format, nullptr} {
  size_t size = size_t{1} << size_log2;
  std::vector<Vec> colors;
  colors.reserve(size * size);
  const auto centre = [&](size_t index) { return (static_cast<float>(index) + 0.5F) / static_cast<float>(size); };
  for (size_t i = 0; i < size * size; ++i) colors.push_back(paint(centre(i % size), centre(i / size)));
  std::vector<uint8_t> texels;
  for (; size > 0; colors = halved(colors, size), size /= 2) pack(colors, format, texels);

  static std::array<FxU32, 2> used;
  address_ = grTexMinAddress(tmu) + used.at(tmu);
  used.at(tmu) += grTexTextureMemRequired(GR_MIPMAPLEVELMASK_BOTH, &info_);
  GrTexInfo download = info_;
  download.data = texels.data();
  grTexDownloadMipMap(tmu, address_, GR_MIPMAPLEVELMASK_BOTH, &download);
}

void Texture::bind() const {
  GrTexInfo info = info_;
  grTexSource(tmu_, address_, GR_MIPMAPLEVELMASK_BOTH, &info);
}

float smooth_step(float from, float to, float value) {
  const float x = std::clamp((value - from) / (to - from), 0.0F, 1.0F);
  return x * x * (3 - 2 * x);
}

float scatter(int a, int b) {
  uint32_t bits = static_cast<uint32_t>(a) * 0x9E3779B1U + static_cast<uint32_t>(b) * 0x85EBCA77U;
  bits = (bits ^ bits >> 15) * 0x2C1B3C6DU;
  bits = (bits ^ bits >> 13) * 0x297A2D39U;
  return static_cast<float>(bits >> 8) / 0x1p24F;
}

Vec paint_tiles(float u, float v) {
  const bool dark = (u < 0.5F) != (v < 0.5F);
  const float vein = smooth_step(0, 0.22F, from_line(u + 2 * v + 1.6F * clouds(u, v, 4), 2));
  const Vec marble =
      dark ? mix({0.66F, 0.7F, 0.7F}, {0.44F, 0.52F, 0.56F}, vein) : mix({0.8F, 0.76F, 0.7F}, {1, 0.97F, 0.9F}, vein);
  return marble * (0.3F + 0.7F * smooth_step(0.004F, 0.02F, std::min(from_line(u, 2), from_line(v, 2))));
}

Vec paint_stone(float u, float v) {
  const float flute = 0.7F + 0.3F * smooth_step(0, 0.4F, from_line(u, 6));
  const float joint = 0.5F + 0.5F * smooth_step(0.003F, 0.02F, from_line(v, 1));
  return mix({0.7F, 0.64F, 0.56F}, {1, 0.98F, 0.92F}, clouds(u, v, 8) + 0.2F) * (flute * joint);
}

// From the zenith at v = 0 to the horizon at v = 1.
Vec paint_sky(float u, float v) {
  const Vec dusk = mix(mix({0.03F, 0.04F, 0.17F}, {0.17F, 0.13F, 0.38F}, smooth_step(0.1F, 0.7F, v)),
                       {0.78F, 0.38F, 0.4F}, smooth_step(0.6F, 1, v));
  const float cloud = smooth_step(0.5F, 0.8F, clouds(u, std::fmod(3 * v, 1.0F), 4)) * smooth_step(0.3F, 0.8F, v);
  const float ridge = smooth_step(0, 0.008F, v - 0.99F + 0.2F * clouds(u, 0.5F, 5) + 0.02F);
  return mix(mix(dusk, {0.95F, 0.58F, 0.48F}, 0.5F * cloud),
             mix({0.16F, 0.12F, 0.3F}, {0.22F, 0.17F, 0.36F}, smooth_step(0.9F, 1, v)), ridge);
}

Vec paint_glow(float u, float v) {
  const float falloff = std::max(1 - 2.1F * std::hypot(u - 0.5F, v - 0.5F), 0.0F);
  return {falloff * falloff * falloff};
}

}  // namespace temple
