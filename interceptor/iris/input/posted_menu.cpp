#include "interceptor/iris/input/posted_menu.h"

#include <algorithm>
#include <cstdlib>

#include "backend/iris/state/definitions.h"
#include "interceptor/iris/input/keyboard.h"

namespace glidetrace::iris {
namespace {

constexpr int kMenuMargin = 20;   // for a check mark on the left and an arrow on the right
constexpr int kMenuBaseline = 5;  // above the bottom of a row
constexpr int kTrembling = 4;     // pixels that a hand moves in a click
constexpr Rgb kMenuFace{200, 200, 200}, kMenuLit{255, 255, 255}, kMenuTitle{150, 160, 190}, kMenuInk{0, 0, 0},
    kMenuGrey{130, 130, 130};

void fill_box(Picture& picture, const Rect& box, Rgb color) {
  const Rect part = box & Rect{0, 0, picture.size.width, picture.size.height};
  for (int y = part.top; !part.empty() && y < part.bottom; ++y)
    std::fill_n(&picture.pixels[size_t(y) * size_t(picture.size.width) + size_t(part.left)], part.width(), color);
}

Rect inside(const Rect& box) { return {box.left + 1, box.top + 1, box.right - 1, box.bottom - 1}; }

Glyph glyph_of(char character) {
  const std::vector<Glyph>& glyphs = default_font().glyphs;
  return uint8_t(character) < glyphs.size() ? glyphs[uint8_t(character)] : Glyph{};
}

int width_of_label(std::string_view label) {
  int width = 0;
  for (const char character : label) width += glyph_of(character).advance;
  return width;
}

void draw_label(Picture& picture, const Rect& row, std::string_view label, Rgb color) {
  int start = row.left + kMenuMargin;
  for (const char character : label) {
    const Glyph glyph = glyph_of(character);
    const int words = (glyph.width + 15) / 16;
    for (int up = 0; up < glyph.height; ++up) {
      const int y = row.bottom - 1 - kMenuBaseline - glyph.bottom - up;
      for (int across = 0; across < glyph.width; ++across) {
        const uint16_t word = default_font().raster[glyph.offset + size_t(up * words + across / 16)];
        const int x = start + glyph.left + across;
        if ((word << across % 16 & 0x8000) != 0) fill_box(picture, {x, y, x + 1, y + 1}, color);
      }
    }
    start += glyph.advance;
  }
}

void draw_entry(Picture& picture, const Rect& row, const MenuEntry& entry, bool is_lit) {
  const Rgb ink = entry.is(EntryMode::kPUP_GREY) ? kMenuGrey : kMenuInk;
  const int middle = row.top + row.height() / 2;
  if (is_lit) fill_box(picture, row, kMenuLit);
  draw_label(picture, row, entry.label, ink);
  if (entry.has_line_below) fill_box(picture, {row.left, row.bottom - 1, row.right, row.bottom}, kMenuInk);
  if (entry.is(EntryMode::kPUP_BOX) || entry.is(EntryMode::kPUP_CHECK)) {
    const Rect box{row.left + 4, middle - 6, row.left + 16, middle + 6};
    fill_box(picture, box, ink);
    fill_box(picture, inside(box), kMenuLit);
    for (int i = 0; entry.is(EntryMode::kPUP_CHECK) && i < 8; ++i) {
      const int y = middle + 1 - std::abs(i - 2);
      fill_box(picture, {box.left + 2 + i, y, box.left + 3 + i, y + 3}, ink);
    }
  }
  for (int i = 0; entry.submenu != 0 && i < 5; ++i)
    fill_box(picture, {row.right - 11 + i, middle - 4 + i, row.right - 10 + i, middle + 5 - i}, ink);
}

Picture grown_to(const Picture& picture, Size size) {
  Picture grown{size, std::vector<Rgb>(size_t(size.width) * size_t(size.height))};
  for (ptrdiff_t y = 0; y < picture.size.height; ++y)
    std::copy_n(picture.pixels.begin() + y * picture.size.width, picture.size.width,
                grown.pixels.begin() + y * size.width);
  return grown;
}

}  // namespace

Rect PostedMenu::Panel::row(size_t entry) const {
  const int top = area.top + 1 + kRowHeight * (int(entry) + (menu.title.empty() ? 0 : 1));
  return {area.left + 1, top, area.right - 1, top + kRowHeight};
}

PostedMenu::PostedMenu(const Menus& menus, int32_t menu, Pixel pointer, Size picture)
    : menus_(menus), room_(picture), first_pointer_(pointer), pointer_(pointer) {
  open(menus.get(menu), {pointer.x + 1, pointer.y + 1}, pointer.x);
}

// If it does not fit to the right of `corner`, it ends at `other_right`, or else the room grows.
void PostedMenu::open(const Menu& menu, Pixel corner, int other_right) {
  int label_width = width_of_label(menu.title);
  for (const MenuEntry& entry : menu.entries) label_width = std::max(label_width, width_of_label(entry.label));
  const int width = label_width + 2 * kMenuMargin + 2;
  const int height = kRowHeight * (int(menu.entries.size()) + (menu.title.empty() ? 0 : 1)) + 2;
  int left = std::max(corner.x, 0);
  if (left + width > room_.width && (other_right >= width || panels_.empty()))
    left = std::max(std::min(other_right, room_.width) - width, 0);
  room_ = {std::min(std::max(room_.width, left + width), kMaxScreenSide),
           std::min(std::max(room_.height, height), kMaxScreenSide)};
  const int top = std::max(std::min(corner.y, room_.height - height), 0);
  panels_.push_back({menu, {left, top, left + width, top + height}});
}

void PostedMenu::point_at(Pixel pointer) {
  size_t depth = panels_.size();
  while (depth > 0 && !panels_[depth - 1].area.contains(pointer.x, pointer.y)) --depth;
  if (depth == 0) return panels_.back().lit.reset();
  panels_.resize(depth);
  Panel& panel = panels_.back();
  panel.lit.reset();
  for (size_t i = 0; i < panel.menu.entries.size(); ++i) {
    if (panel.row(i).contains(pointer.x, pointer.y) && !panel.menu.entries[i].is(EntryMode::kPUP_GREY)) panel.lit = i;
  }
  const Menu* const submenu = panel.lit ? menus_.submenu_of(panel.menu.entries[*panel.lit]) : nullptr;
  if (panel.lit && submenu != nullptr && depth < Menus::kMaxDepth) {
    const int title = submenu->title.empty() ? 0 : kRowHeight;
    open(*submenu, {panel.area.right - 1, panel.row(*panel.lit).top - 1 - title}, panel.area.left + 1);
  }
}

void PostedMenu::release() {
  if (!release_chooses_) return;
  MenuPath path;
  for (const Panel& panel : panels_) {
    if (panel.lit) path.push_back(*panel.lit);
  }
  const auto is_pointed_at = [&](const Panel& each) { return each.area.contains(pointer_.x, pointer_.y); };
  // On an entry that has opened a submenu, the user is not done.
  if (path.size() == panels_.size()) {
    choice_ = path;
  } else if (is_pointed_at(panels_.back()) || std::ranges::none_of(panels_, is_pointed_at)) {
    choice_.emplace();
  }
}

void PostedMenu::handle(const InputEvent& event) {
  if (choice_) return;
  switch (event.kind) {
    case InputEvent::Kind::kMotion:
      pointer_ = event.place;
      release_chooses_ |=
          std::max(std::abs(pointer_.x - first_pointer_.x), std::abs(pointer_.y - first_pointer_.y)) > kTrembling;
      if (release_chooses_) point_at(pointer_);
      break;
    case InputEvent::Kind::kButtonDown:
      release_chooses_ = true;
      point_at(pointer_);
      break;
    case InputEvent::Kind::kButtonUp: release(); break;
    case InputEvent::Kind::kKeyDown:
      if (key_for_keysym(event.code) == Device::kESCKEY) choice_.emplace();
      break;
    case InputEvent::Kind::kClose: choice_.emplace(); break;
    default: break;
  }
}

void PostedMenu::draw_over(Picture& picture) const {
  const Size size{std::max(picture.size.width, room_.width), std::max(picture.size.height, room_.height)};
  if (size != picture.size) picture = grown_to(picture, size);
  for (const Panel& panel : panels_) {
    fill_box(picture, panel.area, kMenuInk);
    fill_box(picture, inside(panel.area), kMenuFace);
    if (!panel.menu.title.empty()) {
      const Rect bar{panel.area.left + 1, panel.area.top + 1, panel.area.right - 1, panel.row(0).top};
      fill_box(picture, bar, kMenuTitle);
      draw_label(picture, bar, panel.menu.title, kMenuInk);
    }
    for (size_t i = 0; i < panel.menu.entries.size(); ++i)
      draw_entry(picture, panel.row(i), panel.menu.entries[i], panel.lit == i);
  }
}

}  // namespace glidetrace::iris
