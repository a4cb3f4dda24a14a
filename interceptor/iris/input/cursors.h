// The cursors that a program defines, and the one that each of its windows has.
#pragma once

#include <map>
#include <optional>

#include "backend/iris/state/color_maps.h"
#include "backend/window/controls.h"
#include "format/iris/constants.h"

namespace glidetrace::iris {

// What cannot be done throws Error.
class Cursors {
 public:
  struct InWindow {
    int index = 0;
    Sprite glyph = arrow();
    bool is_visible = true;
    std::optional<Color> color;  // by RGBcursor, in place of the map's first
  };

  // Cursor 0.
  static Sprite arrow();

  void set_type(CursorType type);
  // `rows` are 16-bit words from the lower left, a plane at a time. Those that are missing are blank.
  void define(int index, Bytes rows);
  void set_origin(int index, int x, int y);
  void select(int32_t window, int index, std::optional<Color> color);
  // As greset does.
  void reset(int32_t window);

  InWindow& in(int32_t window) { return windows_.try_emplace(window).first->second; }
  void forget(int32_t window) { windows_.erase(window); }
  Sprite sprite_for(int32_t window, const ColorMaps& maps);

 private:
  struct Definition {
    Sprite glyph;
    int side = 16;
  };

  Definition& definition_of(int index);

  CursorType type_ = CursorType::kC16X1;
  std::map<int, Definition> definitions_;
  std::map<int32_t, InWindow> windows_;
};

}  // namespace glidetrace::iris
