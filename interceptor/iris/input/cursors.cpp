#include "interceptor/iris/input/cursors.h"

#include "format/base/error.h"

namespace glidetrace::iris {

Sprite Cursors::arrow() {
  Sprite sprite;
  for (int y = 0; y < 16; ++y) {
    for (int x = 0; x < 16; ++x) {
      const bool is_head = x <= y && x + 3 * y <= 33;
      const bool is_tail = y >= 8 && 2 * x >= y - 3 && 2 * x <= y + 2;
      sprite.pixels[size_t(y)][size_t(x)] = is_head || is_tail ? 1 : 0;
    }
  }
  return sprite;
}

void Cursors::set_type(CursorType type) {
  if (type < CursorType::kC16X1 || type > CursorType::kCCROSS)
    throw Error("the type is none of C16X1, C16X2, C32X1, C32X2 and CCROSS");
  type_ = type;
}

void Cursors::define(int index, Bytes rows) {
  if (index == 0) throw Error("cursor 0 is the arrow, and cannot be changed");
  const size_t side = type_ == CursorType::kC32X1 || type_ == CursorType::kC32X2 ? 32 : 16;
  const size_t planes = type_ == CursorType::kC16X2 || type_ == CursorType::kC32X2 ? 2 : 1;
  Sprite glyph{.hot_spot = {0, int(side) - 1}, .is_cross = type_ == CursorType::kCCROSS};
  const size_t bits = std::min(planes * side * side, rows.size() / 2 * 16);
  for (size_t i = 0; i < bits; ++i) {
    const int bit = load<uint16_t>(&rows[i / 16 * 2]) >> (15 - i % 16) & 1;
    glyph.pixels[side - 1 - i / side % side][i % side] |= uint8_t(bit << i / (side * side));
  }
  definitions_[index] = {glyph, int(side)};
}

Cursors::Definition& Cursors::definition_of(int index) {
  const auto found = definitions_.find(index);
  if (found == definitions_.end()) throw Error("defcursor has not defined cursor {}", index);
  return found->second;
}

void Cursors::set_origin(int index, int x, int y) {
  Definition& definition = definition_of(index);
  definition.glyph.hot_spot = {x, definition.side - 1 - y};
}

void Cursors::select(int32_t window, int index, std::optional<Color> color) {
  in(window) = {index, index == 0 ? arrow() : definition_of(index).glyph, in(window).is_visible, color};
}

void Cursors::reset(int32_t window) {
  type_ = CursorType::kC16X1;
  forget(window);
}

Sprite Cursors::sprite_for(int32_t window, const ColorMaps& maps) {
  const InWindow& cursor = in(window);
  if (!cursor.is_visible) return {};
  Sprite sprite = cursor.glyph;
  for (uint32_t i = 1; i < sprite.colors.size(); ++i) {
    const Color color = i == 1 && cursor.color ? *cursor.color : from_abgr(maps.shown(Layer::kCursor, i));
    sprite.colors[i] = uint32_t(color.r & 255) << 16 | uint32_t(color.g & 255) << 8 | uint32_t(color.b & 255);
  }
  return sprite;
}

}  // namespace glidetrace::iris
