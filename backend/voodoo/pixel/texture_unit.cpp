#include "backend/voodoo/pixel/texture_unit.h"

#include <cmath>

#include "backend/voodoo/pixel/combine.h"
#include "backend/voodoo/pixel/pixel_tests.h"

namespace glidetrace {
namespace {

// The division and the derivatives are in single precision, with each operation rounded by itself.
struct Projection {
  float reciprocal;
  float s;
  float t;
};

Projection project(const TexturePlanes& planes, int column, int row) {
  const double w = planes.w.at(column, row);
  if (w <= 0) return {1, 0, 0};
  const float reciprocal = 1 / static_cast<float>(w);
  return {reciprocal, static_cast<float>(planes.s.at(column, row)) * reciprocal,
          static_cast<float>(planes.t.at(column, row)) * reciprocal};
}

int texel_coordinate(float value, const TextureShape& shape) {
  return static_cast<int>(
      std::floor(std::clamp(value * float(1 << shape.top), -kTexelCoordinateLimit, kTexelCoordinateLimit)));
}

// Half the log2 of the larger squared step in texels, along x or along y.
int level_of_detail(const TexturePlanes& planes, const Projection& at, const TextureShape& shape) {
  const auto squared_step = [&](const TextureSteps& steps) {
    const float s = (steps.s - at.s * steps.w) * at.reciprocal;
    const float t = (steps.t - at.t * steps.w) * at.reciprocal;
    return s * s + t * t;
  };
  const auto bits = std::bit_cast<int32_t>(std::max(squared_step(planes.along_x), squared_step(planes.along_y)));
  return (((bits >> 23) - 127 + 2 * shape.coordinate_level()) * kLodOne + log2_fraction(bits >> 16 & 127)) / 2;
}

// Mirroring turns round at the length of the texture's longer side, along both axes.
int wrap_texel(ClampMode mode, int index, uint32_t level_size, int longer_side) {
  const auto last = static_cast<int>(level_size) - 1;
  if (mode == ClampMode::kClamp) return std::clamp(index, 0, last);
  return (mode == ClampMode::kMirror && (index & longer_side) != 0 ? ~index : index) & last;
}

Color interpolate(Color from, Color to, int weight) {
  for (int Color::*c : {&Color::r, &Color::g, &Color::b, &Color::a}) from.*c += (to.*c - from.*c) * weight >> 8;
  return from;
}

void filter(const TextureUnit& unit, const TexelSource& texels, Filter mode, TextureStory& story) {
  const int half_texel = mode == Filter::kBilinear ? 128 : 0;
  const int s = (story.s >> story.level) - half_texel;
  const int t = (story.t >> story.level) - half_texel;
  story.tap_count = mode == Filter::kBilinear ? 4 : 1;
  const int longer_side = 1 << unit.shape.top >> story.level;
  auto& taps = story.taps;
  for (int i = 0; i < story.tap_count; ++i) {
    taps[i].s = wrap_texel(unit.clamp_s, (s >> 8) + i % 2, unit.shape.width(story.level), longer_side);
    taps[i].t = wrap_texel(unit.clamp_t, (t >> 8) + i / 2, unit.shape.height(story.level), longer_side);
    taps[i].color = texels.fetch(unit.shape, story.level, unit.level_address[story.level], taps[i].s, taps[i].t);
  }
  story.filtered = taps[0].color;
  if (mode == Filter::kBilinear) {
    story.filtered = interpolate(interpolate(taps[0].color, taps[1].color, s & unit.weight_mask),
                                 interpolate(taps[2].color, taps[3].color, s & unit.weight_mask), t & unit.weight_mask);
  }
}

int detail_factor(const TextureUnit& unit, int lod) {
  return std::min(std::max(unit.detail_bias - lod, 0) << unit.detail_scale >> 8, unit.detail_max);
}

}  // namespace

int log2_fraction(int index) {
  static const auto table = [] {
    std::array<uint8_t, 128> fractions{};
    for (size_t i = 0; i < fractions.size(); ++i)
      fractions[i] = static_cast<uint8_t>(std::log2(1 + double(i) / 128) * 256);
    return fractions;
  }();
  return table[index];
}

TextureStory run_texture_unit(const TextureUnit& unit, const TexelSource& texels, const TexturePlanes& planes,
                              int column, int row, int lod_threshold, Color upstream, Color iterated) {
  TextureStory story;
  if (unit.samples) {
    const Projection at = project(planes, column, row);
    story.s = texel_coordinate(at.s, unit.shape);
    story.t = texel_coordinate(at.t, unit.shape);
    const int lod = level_of_detail(planes, at, unit.shape) + unit.lod_bias +
                    (unit.lod_dither ? lod_threshold * (kLodOne / 16) : 0);
    story.lod = std::clamp(lod, unit.lod_min, unit.lod_max);
    story.level = unit.level_for_lod[story.lod / kLodOne];
    filter(unit, texels, lod <= unit.lod_min ? unit.magnify : unit.minify, story);
    story.keyed_out = unit.chroma && in_range(story.filtered, unit.chroma_range);
  }
  // From one LOD to the next, the even and the odd level change places as the nearer one.
  const bool reverse = unit.trilinear && story.lod / kLodOne % 2 == 1;
  const int detail = detail_factor(unit, story.lod);
  const Color fraction = grey(story.lod % kLodOne);
  story.output =
      unit.formulas
          ? evaluate(*unit.formulas,
                     {Color(), iterated, unit.formulas->constant, story.filtered, upstream, grey(detail), fraction},
                     reverse)
          : combine(unit.rgb, unit.alpha, {story.filtered, upstream, detail, fraction, reverse});
  return story;
}

}  // namespace glidetrace
