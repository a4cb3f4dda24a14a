// Tells the other side of the link what the user does in a window whose input is its program's.
#pragma once

#include <map>

#include "backend/window/x11/canvas.h"

namespace glidetrace::x11 {

class InputReporter {
 public:
  InputReporter(const Connection& x, WindowLink& link);

  // Other events than input are passed over.
  void report(XEvent& event, const Canvas& canvas, Size picture);
  void move_pointer(const PointerMove& move, const Canvas& canvas, Size picture);
  // In the picture, while it is in the window.
  std::optional<Pixel> pointer() const { return is_inside_ ? std::optional(pointer_) : std::nullopt; }

 private:
  void send(InputEvent::Kind kind, uint32_t code = 0);
  void report_place(const XEvent& event, Pixel in_window, const Canvas& canvas, Size picture);
  void report_key_press(XKeyEvent& press);
  KeySym name_of(unsigned keycode) const;

  const Connection& x_;
  WindowLink& link_;
  std::map<unsigned, KeySym> keys_down_;
  bool is_inside_ = false;
  Pixel pointer_;
  std::optional<Pixel> in_window_;
  uint32_t moves_ = 0;
  unsigned long move_request_ = 0;
};

}  // namespace glidetrace::x11
