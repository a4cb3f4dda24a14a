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
  // `index` is that of a vertex in `vertices`, whose fields are the expected ones.
  void fetch(const Vertices& vertices, size_t index, Corner& corner) const;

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

inline void VertexFetch::fetch(const Vertices& vertices, size_t index, Corner& corner) const {
  const std::byte* words = &vertices.words[index * vertex_size_];
  corner.values = defaults_.values;
  if (color_offset_ != 0) std::memcpy(corner.values.data(), words + color_offset_, 4 * sizeof(float));
  // As one, since they are later loaded as one.
  std::memcpy(reinterpret_cast<std::byte*>(&corner) + offsetof(Corner, x), words, 2 * sizeof(float));
  for (const Move move : std::span(moves_).first(move_count_)) {
    corner.values[move.iterator] = load<float>(words + size_t{4} * move.word);
  }
  if (clip_coordinates_) project(w_of(words), corner);
  if (argb_offset_ == 0) return;
  using Int4 [[gnu::vector_size(16)]] = int32_t;
  using Float4 [[gnu::vector_size(16)]] = float;
  const auto argb = load<int32_t>(words + argb_offset_);
  const Float4 color = __builtin_convertvector((Int4{argb >> 16, argb >> 8, argb, argb >> 24}) & 255, Float4);
  std::memcpy(corner.values.data(), &color, sizeof color);
}

}  // namespace glidetrace
