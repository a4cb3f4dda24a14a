// From a title's vertices to corners: which field feeds which iterator, and the viewport transform.
#pragma once

#include <array>
#include <optional>

#include "backend/glide/machine.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/vertex_format.h"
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
    if (fields != expected_) plan_format(fields);
  }
  // The fields of `vertices` are the expected ones.
  void fetch(const Vertices& vertices, size_t index, Corner& corner) const {
    const std::byte* const words = &vertices.words[index * 4 * format_.words()];
    format_.read(words, corner);
    if (clip_coordinates_) project(w_of(words), corner);
  }
  // All that fetch() does, unless it has to project too.
  const VertexFormat* format() const { return clip_coordinates_ ? nullptr : &format_; }

  // Calls work(position_of) with a function that gives only the x and y of a vertex.
  template <class Work>
  void with_positions(const Vertices& vertices, Work work) const {
    const auto given = [words = vertices.words.data(), size = 4 * format_.words()](size_t index) {
      return ScreenPosition{load<float>(words + index * size), load<float>(words + index * size + sizeof(float))};
    };
    if (!clip_coordinates_) return work(given);
    work([&](size_t index) { return project(w_of(&vertices.words[index * 4 * format_.words()]), given(index)); });
  }

  // fetch() leaves round_colors() to its caller, since clipping comes between the two.
  bool rounds_colors() const { return rounds_colors_; }

 private:
  // Takes the first of `fields` that the layout has.
  void feed(size_t iterator, std::initializer_list<Field> fields);
  void feed_colors(const GlideState& state, const Pipeline& pipeline);
  void feed_tmus(const Machine& machine, const GlideState& state, const Pipeline& pipeline);
  void plan_format(FieldSet fields);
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
  VertexFormat format_;
  size_t w_offset_ = 0;  // 0 if there is none
};

}  // namespace glidetrace
