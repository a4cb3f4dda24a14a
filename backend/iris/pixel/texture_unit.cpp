#include "backend/iris/pixel/texture_unit.h"

#include "backend/iris/pixel/blend.h"

namespace glidetrace::iris {
namespace {

// A share is in 256ths.
uint32_t mixed_texels(uint32_t a, uint32_t b, uint32_t share) {
  const auto pairs = [&](int shift) {
    constexpr uint32_t kPair = 0x00FF00FF;
    return (((a >> shift & kPair) * (256 - share) + (b >> shift & kPair) * share + 0x00800080) >> 8 & kPair) << shift;
  };
  return pairs(0) | pairs(8);
}

// From 0 to 1.
float within_texture(float coordinate, TextureEdge edge) {
  if (edge != TextureEdge::kTX_REPEAT) return within(coordinate, 0.0F, 1.0F);
  const float bounded = within(coordinate, -0x1p30F, 0x1p30F), fraction = bounded - float(int32_t(bounded));
  return fraction < 0 ? fraction + 1 : fraction;
}

// In 256ths of a texel.
int texel_position(float inside, int side) {
  return std::min(static_cast<int>(inside * float(side * 256)), side * 256 - 1);
}

uint32_t filter(const TexelLevel& level, const Texture::Sampling& sampling, std::array<float, 2> place,
                bool is_bilinear) {
  const int width = level.size.width, height = level.size.height;
  const int s = texel_position(place[0], width), t = texel_position(place[1], height);
  const auto texel = [&](int column, int row) { return level.texels[size_t(row) * size_t(width) + size_t(column)]; };
  if (!is_bilinear) return texel(s >> 8, t >> 8);
  const auto neighbours = [](int position, int side, TextureEdge edge) {
    const int first = (position - 128) >> 8;
    const bool repeats = edge == TextureEdge::kTX_REPEAT;
    return std::array{first >= 0 ? first
                      : repeats  ? side - 1
                                 : 0,
                      first + 1 < side ? first + 1
                      : repeats        ? 0
                                       : side - 1};
  };
  const std::array columns = neighbours(s, width, sampling.edges[0]), rows = neighbours(t, height, sampling.edges[1]);
  const auto along = [&](int row) {
    return mixed_texels(texel(columns[0], row), texel(columns[1], row), (s - 128) & 255);
  };
  return mixed_texels(along(rows[0]), along(rows[1]), (t - 128) & 255);
}

// In 256ths: the logarithm of the longer of a pixel's sides in texels, taken as linear between powers of two.
int level_of_detail(Size size, const Span& span, std::array<float, 2> place, float w) {
  const auto squared_side = [&](const Perspective& step) {
    const float s = (step[1] - place[0] * step[0]) * w * float(size.width);
    const float t = (step[2] - place[1] * step[0]) * w * float(size.height);
    return s * s + t * t;
  };
  const float longest = std::max(squared_side(span.perspective_step), squared_side(span.perspective_row_step));
  return (std::bit_cast<int32_t>(within(longest, 1.0F, 0x1p30F)) - std::bit_cast<int32_t>(1.0F)) >> 16;
}

}  // namespace

[[gnu::flatten]] uint32_t sample(const Texture& texture, const Span& span, const Perspective& at, PixelStory* story) {
  using enum TextureFilter;
  const std::vector<TexelLevel>& levels = *texture.levels;
  const Texture::Sampling& sampling = texture.sampling;
  const float w = 1 / at[0];
  const std::array place{at[1] * w, at[2] * w};
  const int detail = level_of_detail(levels[0].size, span, place, w);
  const TextureFilter kind = detail > 0 ? sampling.minify : sampling.magnify;
  const bool is_bilinear = kind == kTX_BILINEAR || kind == kTX_MIPMAP_BILINEAR || kind == kTX_MIPMAP_TRILINEAR;
  const auto level = [&](int its_detail) -> const TexelLevel& {
    return levels[std::min(size_t(its_detail >> 8), levels.size() - 1)];
  };

  const bool mixes_levels = kind == kTX_MIPMAP || kind == kTX_MIPMAP_LINEAR || kind == kTX_MIPMAP_TRILINEAR;
  const std::array inside{within_texture(place[0], sampling.edges[0]), within_texture(place[1], sampling.edges[1])};
  const TexelLevel& nearest = level(detail + 128);
  uint32_t color = filter(mixes_levels ? level(detail) : nearest, sampling, inside, is_bilinear);
  if (mixes_levels)
    color = mixed_texels(color, filter(level(detail + 256), sampling, inside, is_bilinear), detail & 255);
  if (story != nullptr) {
    const auto [width, height] = nearest.size;
    story->texel = {color,
                    nearest.size,
                    {texel_position(inside[0], width) >> 8, height - 1 - (texel_position(inside[1], height) >> 8)},
                    place};
  }
  return color;
}

uint32_t apply(const TextureEnvironment& environment, int components, uint32_t incoming, uint32_t texel) {
  const auto modulated = [&](int shift) {
    return uint32_t(weighted(int(incoming >> shift & 255), int(texel >> shift & 255))) << shift;
  };
  if (environment.function == EnvironmentProperty::kTV_DECAL && components >= 3)
    return to_abgr(toward(from_abgr(incoming), from_abgr(texel), grey(int(texel >> 24))));
  if (environment.function != EnvironmentProperty::kTV_BLEND)
    return modulated(0) | modulated(8) | modulated(16) | modulated(24);
  const Color blended = toward(from_abgr(incoming), to_color(first_three(environment.color)), from_abgr(texel));
  return (to_abgr(blended) & ~kOpaque) | modulated(24);
}

}  // namespace glidetrace::iris
