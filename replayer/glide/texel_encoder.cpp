#include "replayer/glide/texel_encoder.h"

#include "backend/voodoo/pixel/texel.h"

#include <climits>

namespace glidetrace {
namespace {

int squared_distance(Color a, Color b) {
  const auto square = [](int value) { return value * value; };
  return square(a.r - b.r) + square(a.g - b.g) + square(a.b - b.b) + square(a.a - b.a);
}

// The number below `count` that `color_of` gives the nearest colour for.
template <class ColorOf>
uint32_t nearest_choice(Color wanted, uint32_t count, const ColorOf& color_of) {
  std::pair<int, uint32_t> best{INT_MAX, 0};
  for (uint32_t choice = 0; choice < count; ++choice)
    best = std::min(best, {squared_distance(wanted, color_of(choice)), choice});
  return best.second;
}

uint32_t narrowed(int channel, int bits, int shift) {
  return uint32_t(channel * ((1 << bits) - 1) + 127) / 255 << shift;
}
uint32_t nearest_555(Color c) { return narrowed(c.r, 5, 10) | narrowed(c.g, 5, 5) | narrowed(c.b, 5, 0); }
uint32_t nearest_565(Color c) { return narrowed(c.r, 5, 11) | narrowed(c.g, 6, 5) | narrowed(c.b, 5, 0); }

std::array<uint32_t, 3> to_yuv(Color c) {
  return {uint32_t(257 * c.r + 504 * c.g + 98 * c.b + 16500) / 1000,
          uint32_t(-148 * c.r - 291 * c.g + 439 * c.b + 128500) / 1000,
          uint32_t(439 * c.r - 368 * c.g - 71 * c.b + 128500) / 1000};
}

uint32_t encode_texel(TexFormat format, Color color, const ColorTable& table) {
  const auto alpha = static_cast<uint32_t>(color.a);
  switch (format) {
    case TexFormat::kAlpha8: return alpha;
    case TexFormat::kRgb565: return nearest_565(color);
    case TexFormat::kArgb1555: return narrowed(color.a, 1, 15) | nearest_555(color);
    case TexFormat::kArgb4444:
      return narrowed(color.a, 4, 12) | narrowed(color.r, 4, 8) | narrowed(color.g, 4, 4) | narrowed(color.b, 4, 0);
    case TexFormat::kArgb8888: return alpha << 24 | uint32_t(color.r << 16 | color.g << 8 | color.b);
    case TexFormat::kAyuv444: {
      const auto [y, u, v] = to_yuv(color);
      return alpha << 24 | y << 16 | u << 8 | v;
    }
    // The rest have one byte of colour, and perhaps one of alpha above it.
    default:
      return alpha << 8 |
             nearest_choice(color, 256, [&](uint32_t low) { return decode_texel(format, alpha << 8 | low, table); });
  }
}

// Two texels share U and V.
void encode_pair(TexFormat format, Color first, Color second, MutableBytes pair) {
  const auto one = to_yuv(first), other = to_yuv(second);
  const size_t y = format == TexFormat::kYuyv422 ? 0 : 1;
  pair[y] = std::byte(one[0]);
  pair[1 - y] = std::byte((one[1] + other[1]) / 2);
  if (pair.size() < 4) return;
  pair[2 + y] = std::byte(other[0]);
  pair[3 - y] = std::byte((one[2] + other[2]) / 2);
}

// Takes the two colours that are farthest apart for the ends, and for each texel the index that decodes nearest.
class BlockEncoder {
 public:
  // `colors` has sixteen for each half of the block, row after row.
  BlockEncoder(TexFormat format, std::span<const Color> colors, MutableBytes block)
      : format_(format), colors_(colors), block_(block) {
    std::ranges::fill(block, std::byte{0});
  }

  void encode_dxt() const {
    const int first = format_ == TexFormat::kDxt1 ? 0 : 64;
    const bool has_holes = first == 0 && std::ranges::any_of(colors_, is_hole);
    const auto [one, other] = ends(has_holes);
    const uint32_t low = std::min(nearest_565(one), nearest_565(other));
    const uint32_t high = std::max(nearest_565(one), nearest_565(other));
    put(first, 16, has_holes ? low : high);
    put(first + 16, 16, has_holes ? high : low);
    if (format_ > TexFormat::kDxt3) {
      put(0, 8, uint32_t(std::ranges::max(colors_, {}, &Color::a).a));
      put(8, 8, uint32_t(std::ranges::min(colors_, {}, &Color::a).a));
    }
    if (first > 0) format_ > TexFormat::kDxt3 ? choose_indices(16, 3) : choose_indices(0, 4);
    choose_indices(first + 32, 2, has_holes ? std::optional(3U) : std::nullopt);
  }

  void encode_fxt1() const {
    if (std::ranges::all_of(colors_, [](Color each) { return each.a == 0 || each.a == 255; })) {
      const auto [one, other] = ends(true);
      put(96, 15, nearest_555(one));
      put(111, 15, nearest_555(other));
      return choose_indices(0, 3, 7U);
    }
    constexpr uint32_t kBlendedAlphas = 7;
    const auto [one, other] = ends(false);
    put(124, 4, kBlendedAlphas);
    for (int number = 0; number < 3; ++number) {
      const Color end = number == 1 ? other : one;
      put(64 + 15 * number, 15, nearest_555(end));
      put(109 + 5 * number, 5, narrowed(end.a, 5, 0));
    }
    choose_indices(0, 2);
  }

 private:
  static bool is_hole(Color color) { return color.a < 128; }

  std::array<Color, 2> ends(bool skips_holes) const {
    const bool mixes_alpha = format_ == TexFormat::kFxt1;
    std::array<Color, 2> best{};
    int farthest = -1;
    for (const Color one : colors_) {
      for (const Color other : colors_) {
        const int distance = squared_distance(one, {other.r, other.g, other.b, mixes_alpha ? other.a : one.a});
        if (distance <= farthest || (skips_holes && (is_hole(one) || is_hole(other)))) continue;
        farthest = distance;
        best = {one, other};
      }
    }
    return best;
  }

  void put(int first, int count, uint32_t value) const {
    for (int bit = 0; bit < count; ++bit) {
      const std::byte mask{uint8_t(1 << (first + bit) % 8)};
      std::byte& byte = block_[size_t(first + bit) / 8];
      byte = (value >> bit & 1) != 0 ? byte | mask : byte & ~mask;
    }
  }

  void choose_indices(int first, int bits, std::optional<uint32_t> hole = std::nullopt) const {
    for (int texel = 0; texel < std::ssize(colors_); ++texel) {
      const auto color_of = [&](uint32_t index) {
        put(first + bits * texel, bits, index);
        return compressed_texel(format_, block_, texel / 16 * 4 + texel % 4, texel % 16 / 4);
      };
      const Color wanted = colors_[size_t(texel)];
      color_of(hole && is_hole(wanted) ? *hole : nearest_choice(wanted, hole.value_or(1U << bits), color_of));
    }
  }

  TexFormat format_;
  std::span<const Color> colors_;
  MutableBytes block_;
};

}  // namespace

void encode_level(const TextureImage& image, const TextureShape& shape, int level, const ColorTable& table,
                  MutableBytes texels) {
  const TexFormat format = shape.format;
  const bool has_pairs = format == TexFormat::kYuyv422 || format == TexFormat::kUyvy422;
  // What is encoded together. Pairs go on from one row to the next.
  const uint32_t width = shape.width(level), height = shape.height(level);
  const uint32_t across = has_pairs ? std::min(width, 2U) : shape.block_width();
  const uint32_t down = is_compressed(format) ? 4 : has_pairs && width == 1 ? 2 : 1;
  const uint32_t size = across * down * texel_bits(format) / 8;
  const auto read = [&](uint32_t offset, MutableBytes to) { std::memcpy(to.data(), &texels[offset], to.size()); };
  std::vector<Color> colors;
  for (uint32_t top = 0, offset = 0; top < height; top += down) {
    for (uint32_t left = 0; left < width; left += across, offset += size) {
      colors.clear();
      bool is_changed = false;
      for (uint32_t i = 0, row = std::min(across, 4U); i < across * down; ++i) {
        const uint32_t s = std::min(left + i / 16 * 4 + i % row, width - 1),
                       t = std::min(top + i % 16 / row, height - 1);
        colors.push_back(image.at(int(s), int(t)));
        is_changed |= squared_distance(colors.back(), texel_of_level(shape, level, table, s, t, read)) != 0;
      }
      if (!is_changed) continue;
      const MutableBytes part = texels.subspan(offset, std::min<size_t>(size, texels.size() - offset));
      if (has_pairs) {
        encode_pair(format, colors[0], colors[1], part);
      } else if (is_compressed(format)) {
        const BlockEncoder block(format, colors, part);
        format == TexFormat::kFxt1 ? block.encode_fxt1() : block.encode_dxt();
      } else {
        const uint32_t texel = encode_texel(format, colors[0], table);
        std::memcpy(part.data(), &texel, part.size());
      }
    }
  }
}

}  // namespace glidetrace
