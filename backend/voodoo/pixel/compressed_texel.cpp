#include "backend/voodoo/pixel/compressed_texel.h"

#include "backend/voodoo/pixel/packed_color.h"

namespace glidetrace {
namespace {

// A block is one little-endian number.
class BlockBits {
 public:
  explicit BlockBits(Bytes block)
      : low_(load<uint64_t>(block.data())), high_(block.size() > 8 ? load<uint64_t>(&block[8]) : 0) {}

  uint32_t operator()(int first, int count) const {
    const uint64_t bits = first >= 64 ? high_ >> (first - 64) : low_ >> first | (first > 0 ? high_ << (64 - first) : 0);
    return static_cast<uint32_t>(bits) & ((1U << count) - 1);
  }

 private:
  uint64_t low_;
  uint64_t high_;
};

int between(int from, int to, uint32_t step, int steps) {
  return (from * (steps - int(step)) + to * int(step) + steps / 2) / steps;
}

Color between(Color from, Color to, uint32_t step, int steps) {
  return {between(from.r, to.r, step, steps), between(from.g, to.g, step, steps), between(from.b, to.b, step, steps),
          between(from.a, to.a, step, steps)};
}

// Two colours and sixteen indices, from bit `first`. In DXT1, colours in rising order make the last index clear.
Color dxt_color(const BlockBits& bits, int first, int texel, bool may_be_clear) {
  const uint32_t one = bits(first, 16);
  const uint32_t other = bits(first + 16, 16);
  const uint32_t index = bits(first + 32 + 2 * texel, 2);
  if (index < 2) return from_565(index == 0 ? one : other);
  if (!may_be_clear || one > other) return between(from_565(one), from_565(other), index - 1, 3);
  return index == 2 ? between(from_565(one), from_565(other), 1, 2) : Color();
}

// Two alphas and sevenths between them or, if they do not fall, fifths and the two ends of the range.
int dxt5_alpha(const BlockBits& bits, int texel) {
  const auto one = static_cast<int>(bits(0, 8));
  const auto other = static_cast<int>(bits(8, 8));
  const uint32_t index = bits(16 + 3 * texel, 3);
  if (index < 2) return index == 0 ? one : other;
  if (one > other) return between(one, other, index - 1, 7);
  return index < 6 ? between(one, other, index - 1, 5) : index == 6 ? 0 : 255;
}

// FXT1 has two halves of sixteen texels. The top three bits give the kind of block.
class Fxt1Block {
 public:
  explicit Fxt1Block(const BlockBits& bits) : bits_(bits) {}

  Color texel(int half, int place) const {
    const uint32_t kind = bits_(125, 3);
    if (kind < 2) return high(bits_(3 * (16 * half + place), 3));
    const uint32_t index = bits_(2 * (16 * half + place), 2);
    return kind == 2 ? color(index) : kind == 3 ? with_alpha(half, index) : mixed(half, index);
  }

 private:
  static constexpr int kFlag = 124;

  Color color_at(int first) const { return from_1555(bits_(first, 15) | 0x8000); }
  Color color(uint32_t number) const { return color_at(64 + 15 * static_cast<int>(number)); }

  // Two colours, their sixths, and clear.
  Color high(uint32_t index) const { return index == 7 ? Color() : between(color_at(96), color_at(111), index, 6); }

  // Three colours with alpha. With the flag, each half has thirds from its own toward the middle one.
  Color with_alpha(int half, uint32_t index) const {
    const auto entry = [&](uint32_t number) {
      Color result = color(number);
      result.a = widen(bits_(109 + 5 * static_cast<int>(number), 5), 0, 5);
      return result;
    };
    if (bits_(kFlag, 1) != 0) return between(entry(2 * half), entry(1), index, 3);
    return index == 3 ? Color() : entry(index);
  }

  // Each half has two colours. With the flag it has their mean, and clear. Without, it has their thirds, and a sixth
  // bit of green, which for the first colour is hidden in the top bit of the half's first index.
  Color mixed(int half, uint32_t index) const {
    Color one = color(2 * half);
    Color other = color(2 * half + 1);
    if (bits_(kFlag, 1) != 0) return index == 3 ? Color() : between(one, other, index, 2);
    const uint32_t low_green = bits_(kFlag + 1 + half, 1);
    const auto refine = [](int green, uint32_t bit) { return widen(uint32_t(green) >> 3 << 1 | bit, 0, 6); };
    one.g = refine(one.g, low_green ^ bits_(32 * half + 1, 1));
    other.g = refine(other.g, low_green);
    return between(one, other, index, 3);
  }

  const BlockBits& bits_;
};

}  // namespace

// DXT2 and DXT4 differ from DXT3 and DXT5 only in what the title means by their colours.
Color compressed_texel(TexFormat format, Bytes block, int x, int y) {
  const BlockBits bits(block);
  const int place = 4 * y + x % 4;
  if (format == TexFormat::kFxt1) return Fxt1Block(bits).texel(x / 4, place);
  if (format == TexFormat::kDxt1) return dxt_color(bits, 0, place, true);
  Color color = dxt_color(bits, 64, place, false);
  color.a = format <= TexFormat::kDxt3 ? widen(bits(4 * place, 4), 0, 4) : dxt5_alpha(bits, place);
  return color;
}

}  // namespace glidetrace
