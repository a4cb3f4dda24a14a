// A pop-up menu while the user works it: where it and its open submenus are, and how they look.
#pragma once

#include "backend/picture.h"
#include "backend/rect.h"
#include "backend/window/controls.h"
#include "interceptor/iris/input/menus.h"

namespace glidetrace::iris {

class PostedMenu {
 public:
  static constexpr int kRowHeight = 20;

  // Throws Error if there is no such menu.
  PostedMenu(const Menus& menus, int32_t menu, Pixel pointer, Size picture);

  // A release chooses, unless it ends the click that has brought the menu up. Escape chooses nothing.
  void handle(const InputEvent& event);
  // Once the user is done. It is empty if nothing was chosen.
  const std::optional<MenuPath>& choice() const { return choice_; }

  // The picture grows to the right and down if it is too small.
  void draw_over(Picture& picture) const;

 private:
  struct Panel {
    Menu menu;  // a copy, since another thread may change it
    Rect area;
    std::optional<size_t> lit;

    Rect row(size_t entry) const;
  };

  void open(const Menu& menu, Pixel corner, int other_right);
  void point_at(Pixel pointer);
  void release();

  const Menus& menus_;
  Size room_;
  Pixel first_pointer_;
  Pixel pointer_;
  bool release_chooses_ = false;
  std::vector<Panel> panels_;
  std::optional<MenuPath> choice_;
};

}  // namespace glidetrace::iris
