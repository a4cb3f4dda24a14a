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

// In 256ths of a texel, and within the level.
int texel_position(float coordinate, int side, TextureEdge edge) {
  const float inside = edge == TextureEdge::kTX_REPEAT ? coordinate - std::floor(coordinate) : coordinate;
  return std::min(static_cast<int>(within(inside, 0.0F, 1.0F) * float(side * 256)), side * 256 - 1);
}

uint32_t filter(const TexelLevel& level, const Texture::Sampling& sampling, std::array<float, 2> place,
                bool is_bilinear) {
  const int width = level.size.width, height = level.size.height;
  const int s = texel_position(place[0], width, sampling.edges[0]),
            t = texel_position(place[1], height, sampling.edges[1]);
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

PixelStory::Texel sample(const Texture& texture, const Span& span, const Perspective& at) {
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

  const TexelLevel& nearest = level(detail + 128);
  const Pixel texel{texel_position(place[0], nearest.size.width, sampling.edges[0]) >> 8,
                    nearest.size.height - 1 - (texel_position(place[1], nearest.size.height, sampling.edges[1]) >> 8)};
  if (kind != kTX_MIPMAP && kind != kTX_MIPMAP_LINEAR && kind != kTX_MIPMAP_TRILINEAR)
    return {filter(nearest, sampling, place, is_bilinear), nearest.size, texel, place};
  return {mixed_texels(filter(level(detail), sampling, place, is_bilinear),
                       filter(level(detail + 256), sampling, place, is_bilinear), detail & 255),
          nearest.size, texel, place};
}

Color apply(const TextureEnvironment& environment, int components, Color incoming, Color texel) {
  const int alpha = weighted(incoming.a, texel.a);
  if (environment.function == EnvironmentProperty::kTV_DECAL && components >= 3)
    return toward(incoming, texel, grey(texel.a));
  if (environment.function == EnvironmentProperty::kTV_BLEND) {
    Color blended = toward(incoming, to_color(first_three(environment.color)), texel);
    blended.a = alpha;
    return blended;
  }
  return {weighted(incoming.r, texel.r), weighted(incoming.g, texel.g), weighted(incoming.b, texel.b), alpha};
}

}  // namespace glidetrace::iris
