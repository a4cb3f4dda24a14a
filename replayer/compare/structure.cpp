#include "replayer/compare/structure.h"

#include <algorithm>
#include <cmath>

namespace glidetrace {
namespace {

// What has to be exceeded on one level of a pyramid, in which dither, edges and sharpness have all but gone.
struct LevelLimits {
  int cell;             // the side of one of its pixels, in those of the picture
  float stabiliser;     // SSIM's C2: a variance well below it counts as flat
  float dissimilarity;  // 1 less the product of SSIM's terms for contrast and structure
  float shift;          // of a channel, out of 255, beyond what the contrast around it explains
};

// Each limit is a little above the most that the noises of examples/quirky_driver.cpp reach in real games.
constexpr std::array<LevelLimits, 2> kLevelLimits{{{4, 58, 0.68F, 52}, {8, 20, 0.68F, 26}}};
constexpr float kShiftForDeviation = 0.7F;
constexpr int kSpotLimit = 62;
constexpr float kSpotLimitForRange = 0.4F;
constexpr int kSpotSurroundings = 4;
constexpr int kOneStepOf565 = 9;

// One channel. Beyond its sides it repeats them.
template <class T>
struct Channel {
  T at(int x, int y) const {
    return values[std::clamp(y, 0, size.height - 1) * size.width + std::clamp(x, 0, size.width - 1)];
  }

  Size size;
  std::vector<T> values;
};

template <class T>
using Channels = std::array<Channel<T>, 3>;

Channels<uint8_t> split_channels(const Picture& picture) {
  Channels<uint8_t> channels;
  constexpr std::array kMembers{&Rgb::r, &Rgb::g, &Rgb::b};
  for (size_t i = 0; i < channels.size(); ++i) {
    channels[i] = {picture.size, std::vector<uint8_t>(picture.pixels.size())};
    std::ranges::transform(picture.pixels, channels[i].values.begin(), kMembers[i]);
  }
  return channels;
}

// With the weights 1, 3, 3, 1 along each axis.
template <class T>
Channel<float> halved(const Channel<T>& from) {
  Channel<float> half{{(from.size.width + 1) / 2, (from.size.height + 1) / 2}};
  half.values.reserve(size_t(half.size.width) * size_t(half.size.height));
  Channel<float> line{{from.size.width, 1}, std::vector<float>(size_t(from.size.width))};
  for (int y = 0; y < half.size.height; ++y) {
    const auto row = [&](int offset) {
      return &from.values[std::clamp(2 * y + offset, 0, from.size.height - 1) * size_t(from.size.width)];
    };
    const std::array rows{row(-1), row(0), row(1), row(2)};
    for (size_t x = 0; x < line.values.size(); ++x)
      line.values[x] = rows[0][x] + 3 * (rows[1][x] + rows[2][x]) + rows[3][x];
    for (int x = 0; x < from.size.width; x += 2)
      half.values.push_back((line.at(x - 1, 0) + 3 * (line.at(x, 0) + line.at(x + 1, 0)) + line.at(x + 2, 0)) / 64);
  }
  return half;
}

template <class T>
Channels<float> halved(const Channels<T>& from) {
  return {halved(from[0]), halved(from[1]), halved(from[2])};
}

class Moments {
 public:
  void add(float value) {
    sum_ += value;
    squares_ += value * value;
    ++count_;
  }
  float variance() const { return std::max(squares_ / count_ - sum_ * sum_ / (count_ * count_), 0.0F); }

 private:
  float sum_ = 0;
  float squares_ = 0;
  float count_ = 0;
};

// By the three by three cells around it. SSIM's two terms come to 1 - var(a - b) / (var(a) + var(b) + C2).
bool cell_differs(const Channels<float>& a, const Channels<float>& b, Pixel cell, const LevelLimits& limits) {
  float own_variance = 0, variance_of_difference = 0;
  for (size_t channel = 0; channel < a.size(); ++channel) {
    Moments in_a, in_b, between;
    for (int i = 0; i < 9; ++i) {
      const int x = cell.x + i % 3 - 1, y = cell.y + i / 3 - 1;
      const float one = a[channel].at(x, y), other = b[channel].at(x, y);
      in_a.add(one);
      in_b.add(other);
      between.add(one - other);
    }
    const float shift = std::abs(a[channel].at(cell.x, cell.y) - b[channel].at(cell.x, cell.y));
    if (shift > limits.shift + kShiftForDeviation * std::sqrt(std::min(in_a.variance(), in_b.variance()))) return true;
    own_variance += in_a.variance() + in_b.variance() + limits.stabiliser;
    variance_of_difference += between.variance();
  }
  return variance_of_difference > limits.dissimilarity * own_variance;
}

// The least and the greatest value within so many pixels.
std::pair<int, int> range_around(const Channel<uint8_t>& channel, Pixel centre, int reach) {
  std::pair<int, int> range{255, 0};
  for (int y = centre.y - reach; y <= centre.y + reach; ++y) {
    for (int x = centre.x - reach; x <= centre.x + reach; ++x)
      range = {std::min<int>(range.first, channel.at(x, y)), std::max<int>(range.second, channel.at(x, y))};
  }
  return range;
}

class StructureTest {
 public:
  StructureTest(const Picture& a, const Picture& b)
      : size_(a.size), sides_{split_channels(a), split_channels(b)}, marks_(a.pixels.size()) {}

  void judge_levels() {
    std::array level{halved(sides_[0]), halved(sides_[1])};
    for (const LevelLimits& limits : kLevelLimits) {
      level = {halved(level[0]), halved(level[1])};
      for (int y = 0; y < level[0][0].size.height; ++y) {
        for (int x = 0; x < level[0][0].size.width; ++x) {
          if (cell_differs(level[0], level[1], {x, y}, limits))
            mark_cell({x * limits.cell, y * limits.cell}, limits.cell);
        }
      }
    }
  }

  // For things that are too small for the pyramid.
  void judge_spots() {
    for (size_t channel = 0; channel < sides_[0].size(); ++channel) {
      const Channel<uint8_t>&a = sides_[0][channel], &b = sides_[1][channel];
      for (size_t i = 0; i < marks_.size(); ++i) {
        if (std::abs(a.values[i] - b.values[i]) <= kSpotLimit || marks_[i]) continue;
        const Pixel corner{int(i) % size_.width, int(i) / size_.width};
        if (is_off_by(channel, corner, kSpotLimit) && (is_spot(a, b, corner) || is_spot(b, a, corner)))
          mark_square(corner);
      }
    }
  }

  std::vector<bool> take() { return std::move(marks_); }

 private:
  // A square is two by two pixels, which is more than an edge can move.
  static constexpr std::array<Pixel, 4> kSquare{{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};

  // Whether all of a square differs by more than this, in one direction.
  bool is_off_by(size_t channel, Pixel corner, int limit) const {
    if (corner.x < 0 || corner.y < 0 || corner.x + 1 >= size_.width || corner.y + 1 >= size_.height) return false;
    int least = 255, most = -255;
    for (const auto [dx, dy] : kSquare) {
      const int difference =
          sides_[0][channel].at(corner.x + dx, corner.y + dy) - sides_[1][channel].at(corner.x + dx, corner.y + dy);
      least = std::min(least, difference);
      most = std::max(most, difference);
    }
    return least > limit || most < -limit;
  }

  // Birchfield and Tomasi's dissimilarity: how far a pixel is from all that the other picture has within one pixel.
  static bool is_spot(const Channel<uint8_t>& shown, const Channel<uint8_t>& other, Pixel corner) {
    const auto [darkest, brightest] = range_around(other, corner, kSpotSurroundings);
    const float limit = kSpotLimit + kSpotLimitForRange * float(brightest - darkest);
    return std::ranges::all_of(kSquare, [&](Pixel offset) {
      const Pixel at{corner.x + offset.x, corner.y + offset.y};
      const auto [low, high] = range_around(other, at, 1);
      return float(std::max(shown.at(at.x, at.y) - high, low - shown.at(at.x, at.y))) > limit;
    });
  }

  void mark_square(Pixel corner) {
    for (const auto [dx, dy] : kSquare) marks_[(corner.y + dy) * size_.width + corner.x + dx] = true;
  }

  // Those of its pixels, and of the half cell around it, that differ in earnest.
  void mark_cell(Pixel corner, int side) {
    for (int y = corner.y - side / 2; y < corner.y + side * 3 / 2; ++y) {
      for (int x = corner.x - side / 2; x < corner.x + side * 3 / 2; ++x) {
        const auto is_off = [&](size_t channel) { return is_off_by(channel, {x, y}, kOneStepOf565); };
        if (is_off(0) || is_off(1) || is_off(2)) mark_square({x, y});
      }
    }
  }

  Size size_;
  std::array<Channels<uint8_t>, 2> sides_;
  std::vector<bool> marks_;
};

}  // namespace

std::vector<bool> structural_differences(const Picture& a, const Picture& b) {
  StructureTest test(a, b);
  test.judge_levels();
  test.judge_spots();
  return test.take();
}

}  // namespace glidetrace
