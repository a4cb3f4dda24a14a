// The kernels' set-up of several triangles against that of one, down to bits that seldom show in a pixel.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>
#include <random>

#include "backend/voodoo/raster/fast/kernel.h"

namespace glidetrace {
namespace {

// What the pipeline reads of a triangle.
std::vector<double> numbers_of(const Pipeline& p, const Triangle& triangle) {
  std::vector<double> numbers;
  const auto add = [&](auto... values) { (numbers.push_back(static_cast<double>(values)), ...); };
  const auto add_plane = [&](const auto& plane) { add(plane.origin, plane.dx, plane.dy); };
  add(triangle.bounds.left, triangle.bounds.top, triangle.bounds.right, triangle.bounds.bottom);
  for (size_t edge = 0; edge < 3; ++edge) add_plane(triangle.edges[edge]);
  if (p.iterates_rgb) {
    for (const Iterator channel : {kRed, kGreen, kBlue, kAlpha}) add_plane(triangle.color[channel]);
    add(triangle.shading);
    if (triangle.shading == Shading::kFlat) add(triangle.flat_color[0], triangle.flat_color[1]);
  }
  if (p.iterates_z && (!p.is_wide() || p.shades_by_z())) add_plane(triangle.z);
  if (p.iterates_z && p.is_wide()) add_plane(triangle.wide_z);
  if (p.iterates_w) add_plane(triangle.w);
  if (p.iterates_w) add(std::signbit(triangle.w.origin));  // A floating W takes -0 for a negative number.
  if (p.fog == FogSource::kTableOnCoordinate) add_plane(triangle.fog);
  for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
    if (!p.tmus[tmu].samples) continue;
    const TexturePlanes& planes = triangle.tmus[tmu];
    for (const Plane64& plane : {planes.s, planes.t, planes.w}) add_plane(plane);
    for (const TextureSteps& steps : {planes.along_x, planes.along_y}) add(steps.s, steps.t, steps.w);
    add(planes.only_reciprocal, planes.only_step);
  }
  return numbers;
}

// Where iterators share a word, the last has it.
std::vector<float> words_of(const std::vector<Corner>& corners, const VertexFormat& format) {
  std::vector<float> words;
  for (const Corner& corner : corners) {
    words.resize(words.size() + format.words(), corner.x);
    const std::span vertex = std::span(words).last(format.words());
    vertex[format.x_word() + 1] = corner.y;
    for (size_t iterator = 0; iterator < kIteratorCount; ++iterator) {
      if (const std::optional<uint8_t> word = format.word_of(iterator)) vertex[*word] = corner.values[iterator];
    }
  }
  return words;
}

class Lanes : public testing::TestWithParam<uint32_t> {
 protected:
  Pipeline any_pipeline() {
    Pipeline p{.clip = one_in(2) ? kAnywhere : Rect{10, 20, 600, 400}, .screen_height = 480, .upside_down = one_in(2)};
    p.iterates_rgb = !one_in(4);
    p.iterates_z = one_in(2);
    p.iterates_w = one_in(2);
    p.bits = one_in(3) ? ColorBits::k8888 : ColorBits::k565;
    p.fog = one_in(4) ? FogSource::kTableOnCoordinate : one_in(3) ? FogSource::kZ : FogSource::kNone;
    p.tmu_count = static_cast<int>(random_() % (kMaxTmus + 1));
    for (int tmu = 0; tmu < p.tmu_count; ++tmu) {
      TextureUnit& unit = p.tmus[tmu];
      unit.samples = !one_in(5);
      unit.shares_st = tmu > 0 && p.tmus[tmu - 1].samples && one_in(2);
      unit.shares_w = (tmu > 0 ? p.tmus[tmu - 1].samples : p.iterates_w) && one_in(2);
    }
    return p;
  }

  // Sizes and values reach beyond each limit of the kernels.
  void add_triangle(std::vector<Corner>& corners) {
    constexpr float kSnapBias = 3 << 18;
    constexpr std::array kWild{
        -0.0F, -1e-12F, 1e9F, -1e20F, std::numeric_limits<float>::infinity(), std::numeric_limits<float>::quiet_NaN()};
    const float x = between(-50, 700) + (one_in(8) ? kSnapBias : 0), y = between(-50, 500);
    const float size = std::exp2(between(-1, 12)), most = std::exp2(between(-4, 22));
    const bool is_level = one_in(4), is_grey = one_in(4), is_on_grid = one_in(3);
    for (int i = 0; i < 3; ++i) {
      Corner corner{.x = x + between(-size, size), .y = y + between(-size, size)};
      if (is_on_grid) corner = {.x = std::floor(corner.x) + 0.5F, .y = std::floor(corner.y) + 0.5F};
      for (size_t iterator = 0; iterator < kIteratorCount; ++iterator) {
        float& value = corner.values[iterator];
        value = iterator <= kAlpha ? between(-2, 257) : between(-most / 4, most);
        if (is_grey && (iterator == kGreen || iterator == kBlue)) value = corner.values[kRed];
        if (one_in(300)) value = kWild[random_() % kWild.size()];
        if (is_level && i > 0 && !one_in(8)) value = corners[corners.size() - i].values[iterator];
      }
      if (one_in(100)) corner.x = kWild[random_() % kWild.size()];
      corners.push_back(corner);
    }
  }

  VertexFormat any_format() {
    const size_t words = 4 + random_() % (VertexFormat::kMostWords - 3);
    Corner defaults{};
    for (float& value : defaults.values) value = between(0, 255);
    VertexFormat format(words, 0, defaults);
    const bool is_packed = one_in(2);
    if (is_packed) format.feed_argb(2 + random_() % (words - 2));
    for (size_t iterator = is_packed ? kZ : kRed; iterator < kIteratorCount; ++iterator) {
      if (!one_in(5)) format.feed(iterator, 2 + random_() % (words - 2));
    }
    return format;
  }

  bool one_in(uint32_t count) { return random_() % count == 0; }
  float between(float low, float high) { return std::uniform_real_distribution(low, high)(random_); }

  std::mt19937 random_{GetParam()};
};

TEST_P(Lanes, SeveralTrianglesComeOutAsEachDoesAlone) {
  const std::vector<Kernel> kernels = available_kernels();
  if (kernels.empty()) GTEST_SKIP() << "this processor has no kernel";
  size_t compared = 0;
  for (size_t round = 0; round < 6000; ++round) {
    const Kernel& kernel = kernels[round % kernels.size()];
    const Pipeline p = any_pipeline();
    std::vector<Corner> corners;
    std::vector<uint32_t> firsts;
    for (size_t count = 1 + random_() % kernel.lanes; count > 0; --count) {
      firsts.push_back(static_cast<uint32_t>(corners.size()));
      add_triangle(corners);
    }
    const VertexFormat format = one_in(2) ? VertexFormat::of_corners() : any_format();
    const std::vector<float> words = words_of(corners, format);
    const Triangles triangles{&format, std::as_bytes(std::span(words)), firsts, one_in(8), one_in(3)};
    std::array<TriangleJob, kMostAtOnce> jobs;
    std::array<TexturePlanes, kMostAtOnce * kMaxTmus> planes;
    SetUpRoom room;
    const size_t kept = kernel.set_up_several(p, triangles, jobs, planes, room);

    size_t expected = 0;
    for (size_t i = 0; i < triangles.size(); ++i) {
      const auto [a, b, c] = triangles[i];
      Triangle alone;
      std::array<TexturePlanes, kMaxTmus> its_planes;
      if (!set_up_triangle(p, a, b, c, alone, its_planes)) continue;
      ASSERT_LT(expected, kept) << kernel.name << ", round " << round;
      ASSERT_EQ(numbers_of(p, jobs[expected++].triangle), numbers_of(p, alone)) << kernel.name << ", round " << round;
    }
    ASSERT_EQ(kept, expected) << kernel.name << ", round " << round;
    compared += kept;
  }
  EXPECT_GT(compared, 5000U);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Lanes, testing::Range(0U, 4U));

}  // namespace
}  // namespace glidetrace
