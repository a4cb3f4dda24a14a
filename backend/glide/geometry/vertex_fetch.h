// From a title's vertices to corners: which field feeds which iterator, and the viewport transform.
#pragma once

#include <array>
#include <optional>

#include "backend/glide/machine.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/corner.h"
#include "format/glide/vertex.h"

namespace glidetrace {

class VertexFetch {
 public:
  VertexFetch(const Machine& machine, const GlideState& state, const Pipeline& pipeline);

  // Where the fields of the title's vertices are.
  const FieldOffsets& layout() const { return layout_; }
  // The fields that the state needs and the layout has: all that a driver reads.
  FieldSet fields_read() const { return fields_read_; }
  // Those that the state needs and the layout lacks.
  FieldSet fields_missing() const { return fields_missing_; }

  // Tells the pipeline that it was made for which of its iterators get the same values.
  void note_shared_iterators(Pipeline& pipeline) const;

  // Prepares for vertices that hold these fields, which may be more than the layout has.
  void expect(FieldSet fields) {
    if (fields != expected_) plan_moves(fields);
  }
  // `first` is the index of a vertex in `vertices`, whose fields are the expected ones.
  template <size_t kCount>
  void fetch(const Vertices& vertices, size_t first, std::span<Corner, kCount> corners) const;
  void fetch(const Vertices& vertices, size_t index, Corner& corner) const {
    fetch(vertices, index, std::span<Corner, 1>(&corner, 1));
  }

  // Calls work(position_of) with a function that gives only the x and y of a vertex.
  template <class Work>
  void with_positions(const Vertices& vertices, Work work) const {
    const auto given = [words = vertices.words.data(), size = vertex_size_](size_t index) {
      return ScreenPosition{load<float>(words + index * size), load<float>(words + index * size + sizeof(float))};
    };
    if (!clip_coordinates_) return work(given);
    work([&](size_t index) { return project(w_of(&vertices.words[index * vertex_size_]), given(index)); });
  }

  // Glide 2's driver for the Voodoo2 hands colours, and alpha with them, to the chip as bytes. fetch() leaves that to
  // this, since clipping comes between the two.
  bool rounds_colors() const { return rounds_colors_; }
  static void round_colors(Corner& corner);

 private:
  struct Move {
    uint8_t iterator;
    uint8_t word;
  };

  // Takes the first of `fields` that the layout has.
  void feed(size_t iterator, std::initializer_list<Field> fields);
  void feed_colors(const GlideState& state, const Pipeline& pipeline);
  void feed_tmus(const Machine& machine, const GlideState& state, const Pipeline& pipeline);
  void plan_moves(FieldSet fields);
  float w_of(const std::byte* words) const { return w_offset_ != 0 ? load<float>(words + w_offset_) : 1; }
  ScreenPosition project(float w, ScreenPosition position) const;
  void project(float w, Corner& corner) const;

  FieldOffsets layout_;
  FieldSet fields_read_{Field::kX, Field::kY};
  FieldSet fields_missing_;
  std::array<std::optional<Field>, kIteratorCount> sources_;
  Corner defaults_{};
  bool packed_color_ = false;
  bool rounds_colors_ = false;

  bool clip_coordinates_ = false;
  std::array<float, 3> viewport_scale_{};  // x, y, z
  std::array<float, 3> viewport_centre_{};
  std::array<std::array<float, 2>, kMaxTmus> texture_scale_{};

  FieldSet expected_;
  size_t vertex_size_ = 0;
  size_t w_offset_ = 0;  // each of these is 0 if there is none
  size_t argb_offset_ = 0;
  size_t color_offset_ = 0;  // of red, green, blue and alpha, if they are moved as one
  std::array<Move, kIteratorCount> moves_{};
  size_t move_count_ = 0;
};

template <size_t kCount>
void VertexFetch::fetch(const Vertices& vertices, size_t first, std::span<Corner, kCount> corners) const {
  const auto for_each_corner = [corners, size = vertex_size_,
                                words = &vertices.words[first * vertex_size_]](auto work) {
#pragma GCC unroll 3
    for (size_t i = 0; i < kCount; ++i) work(corners[i], words + i * size);
  };
  for_each_corner([defaults = defaults_.values](Corner& corner, const std::byte* words) {
    corner.values = defaults;
    // As one, since they are later loaded as one.
    std::memcpy(reinterpret_cast<std::byte*>(&corner) + offsetof(Corner, x), words, 2 * sizeof(float));
  });
  if (color_offset_ != 0) {
    for_each_corner([offset = color_offset_](Corner& corner, const std::byte* words) {
      std::memcpy(corner.values.data(), words + offset, 4 * sizeof(float));
    });
  }
  for (const Move move : std::span(moves_).first(move_count_)) {
    for_each_corner([move](Corner& corner, const std::byte* words) {
      corner.values[move.iterator] = load<float>(words + size_t{4} * move.word);
    });
  }
  if (clip_coordinates_)
    for_each_corner([this](Corner& corner, const std::byte* words) { project(w_of(words), corner); });
  if (argb_offset_ == 0) return;
  for_each_corner([offset = argb_offset_](Corner& corner, const std::byte* words) {
    using Int4 [[gnu::vector_size(16)]] = int32_t;
    using Float4 [[gnu::vector_size(16)]] = float;
    // Each byte stays where it is. Alpha's top bit is turned round to suit the sign.
    const Int4 bytes = (Int4{} + (load<int32_t>(words + offset) ^ INT32_MIN)) & Int4{0xFF0000, 0xFF00, 0xFF, ~0xFFFFFF};
    const Float4 color =
        __builtin_convertvector(bytes, Float4) * Float4{0x1p-16F, 0x1p-8F, 1, 0x1p-24F} + Float4{0, 0, 0, 128};
    std::memcpy(corner.values.data(), &color, sizeof color);
  });
}

}  // namespace glidetrace
