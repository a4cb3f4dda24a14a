// Rows of one height, of which only those in sight are drawn. Dear ImGui's own scrolling counts pixels in a float, and
// jumps about beyond some 100,000 rows.
#pragma once

#include <imgui.h>

#include <cstdint>
#include <functional>
#include <optional>

namespace glidetrace::inspector {

class LongList {
 public:
  struct Row {
    size_t number;
    ImVec2 text_start;
    float right;
    bool is_hovered;
    bool is_clicked;
  };

  static float row_height();

  // Takes the rest of the pane. Each row has so many lines, and is the last item while it is drawn.
  void draw(size_t count, std::optional<size_t> selected, const std::function<void(const Row&)>& draw_row,
            int lines = 1);
  void bring_into_sight(size_t row) { wanted_ = row; }

 private:
  int64_t offset_ = 0;  // in pixels
  std::optional<size_t> wanted_;
};

}  // namespace glidetrace::inspector
