// The vertices of the selected calls, one a row.
#pragma once

#include "replayer/frame/frame_view.h"

namespace glidetrace::inspector {

class VertexTable {
 public:
  struct Row {
    size_t record;
    size_t vertex;  // of its call
  };

  explicit VertexTable(std::shared_ptr<const FrameView> view);

  const std::shared_ptr<const FrameView>& view() const { return view_; }
  size_t size() const { return starts_.back(); }
  // All that the vertices hold, and those that the state reads.
  FieldSet fields() const { return fields_; }
  FieldSet fields_read() const { return reader_->fields_read(); }

  Row row(size_t number) const;
  std::string text(size_t row, Field field) const;
  // As a CallChange names it.
  std::string name_of(size_t row, Field field) const;
  ScreenPosition position(size_t row) const;
  // The row of the vertex that is nearest to a point, if any is within `reach` pixels.
  std::optional<size_t> nearest(ScreenPosition point, float reach) const;

 private:
  // With the edits. They last until the next ones.
  Vertices vertices(size_t record) const;

  std::shared_ptr<const FrameView> view_;
  std::unique_ptr<VertexReader> reader_;
  mutable Buffer edited_;
  FieldSet fields_;
  std::vector<size_t> starts_{0};  // the first row of each record, and then the end
};

}  // namespace glidetrace::inspector
