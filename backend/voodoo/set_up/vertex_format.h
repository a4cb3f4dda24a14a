// How a driver makes corners of a title's vertices, and triangles whose corners are still in that form.
#pragma once

#include <cstdint>
#include <optional>

#include "backend/voodoo/set_up/corner.h"
#include "format/base/bytes.h"

namespace glidetrace {

// Vertices are words of 32 bits.
class VertexFormat {
 public:
  static constexpr size_t kMostWords = 20;

  VertexFormat() = default;
  // Each iterator has its value of `defaults` unless it is fed. y is the word after x.
  VertexFormat(size_t words, size_t x_word, const Corner& defaults)
      : words_(words), x_word_(x_word), defaults_(defaults) {}
  static const VertexFormat& of_corners();

  void feed(size_t iterator, size_t word);
  // Red, green, blue and alpha, from a word of bytes with alpha at its top.
  void feed_argb(size_t word) { argb_word_ = static_cast<uint8_t>(word); }

  size_t words() const { return words_; }
  size_t x_word() const { return x_word_; }
  std::optional<uint8_t> word_of(size_t iterator) const { return sources_[iterator]; }
  std::optional<uint8_t> argb_word() const { return argb_word_; }
  float default_of(size_t iterator) const { return defaults_.values[iterator]; }

  void read(const std::byte* vertex, Corner& corner) const;

 private:
  struct Move {
    uint8_t iterator;
    uint8_t word;
  };

  size_t words_ = 0;
  size_t x_word_ = 0;
  Corner defaults_{};
  std::optional<uint8_t> argb_word_;
  std::array<std::optional<uint8_t>, kIteratorCount> sources_;
  std::array<Move, kIteratorCount> moves_{};  // the same as a list, without the colours
  size_t move_count_ = 0;
};

// Glide 2's driver for the Voodoo2 hands colours, and alpha with them, to the chip as bytes. Blue is rounded to the
// nearest whole number. The others are rounded to 8 fraction bits and then cut. Adding this does the rounding.
constexpr float rounding_bias(Iterator channel) { return channel == kBlue ? 0x1p23F : 0x1p15F; }
void round_colors(Corner& corner);

struct Triangles {
  const VertexFormat* format = nullptr;
  Bytes vertices;
  // The index of each one's first vertex. The other two follow it.
  std::span<const uint32_t> firsts;
  bool is_fan = false;  // so vertex 0 stands in for each first one
  bool rounds_colors = false;

  size_t size() const { return firsts.size(); }
  size_t index_of(size_t triangle, size_t corner) const {
    return is_fan && corner == 0 ? 0 : firsts[triangle] + corner;
  }
  const std::byte* vertex(size_t index) const { return &vertices[index * 4 * format->words()]; }
  std::array<Corner, 3> operator[](size_t triangle) const;
};

}  // namespace glidetrace
