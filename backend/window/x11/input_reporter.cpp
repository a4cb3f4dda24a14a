#include "backend/window/x11/input_reporter.h"

#include <X11/XKBlib.h>
#include <X11/Xutil.h>

#include <cmath>
#include <utility>

namespace glidetrace::x11 {
namespace {

// The pixel that holds the middle of this one.
int rescaled(int position, int from, int to) {
  return static_cast<int>(std::floor((position + 0.5) * to / std::max(from, 1)));
}

bool is_letter_or_digit(KeySym key) { return (key >= 'a' && key <= 'z') || (key >= '0' && key <= '9'); }

}  // namespace

InputReporter::InputReporter(const Connection& x, WindowLink& link) : x_(x), link_(link) {
  XkbSetDetectableAutoRepeat(x_.get(), True, nullptr);
}

void InputReporter::send(InputEvent::Kind kind, uint32_t code) {
  link_.input.push({{kind, code, pointer_}, moves_});
  link_.news.tell();
}

void InputReporter::report(XEvent& event, const Canvas& canvas, Size picture) {
  using enum InputEvent::Kind;
  switch (event.type) {
    case KeyPress: return report_key_press(event.xkey);
    case KeyRelease:
      if (const auto key = keys_down_.extract(event.xkey.keycode)) send(kKeyUp, uint32_t(key.mapped()));
      return;
    // Their real releases go to another window.
    case FocusOut:
      for (const auto& [keycode, key] : std::exchange(keys_down_, {})) send(kKeyUp, uint32_t(key));
      return;
    case ButtonPress:
    case ButtonRelease:
      report_place(event, {event.xbutton.x, event.xbutton.y}, canvas, picture);
      return send(event.type == ButtonPress ? kButtonDown : kButtonUp, event.xbutton.button);
    case MotionNotify: return report_place(event, {event.xmotion.x, event.xmotion.y}, canvas, picture);
    case EnterNotify:
    case LeaveNotify:
      // A window manager grabs the pointer for a moment at each click.
      if (event.type == LeaveNotify && event.xcrossing.mode == NotifyGrab) return;
      is_inside_ = event.type == EnterNotify;
      report_place(event, {event.xcrossing.x, event.xcrossing.y}, canvas, picture);
      return send(is_inside_ ? kEnter : kLeave);
    case UnmapNotify: return send(kHidden);
    case MapNotify: return send(kShown);
    default: return;
  }
}

void InputReporter::report_place(const XEvent& event, Pixel in_window, const Canvas& canvas, Size picture) {
  if (event.xany.serial < move_request_ || std::exchange(in_window_, in_window) == in_window) return;
  const Rect area = fit_into(picture, canvas.size());
  pointer_ = {rescaled(in_window.x - area.left, area.width(), picture.width),
              rescaled(in_window.y - area.top, area.height(), picture.height)};
  send(InputEvent::Kind::kMotion);
}

// A key that repeats gives only characters.
void InputReporter::report_key_press(XKeyEvent& press) {
  const KeySym key = name_of(press.keycode);
  if (keys_down_.emplace(press.keycode, key).second) send(InputEvent::Kind::kKeyDown, uint32_t(key));
  std::array<char, 8> typed{};
  if (XLookupString(&press, typed.data(), int(typed.size()), nullptr, nullptr) == 1 && uint8_t(typed[0]) < 128)
    send(InputEvent::Kind::kCharacter, uint8_t(typed[0]));
}

// French keyboards have their digits on Shift, and Russian ones their Latin letters in another group.
KeySym InputReporter::name_of(unsigned keycode) const {
  const auto at = [&](int group, int level) { return XkbKeycodeToKeysym(x_.get(), KeyCode(keycode), group, level); };
  for (const KeySym key : {at(0, 0), at(0, 1)}) {
    if (is_letter_or_digit(key)) return key;
  }
  const bool is_ascii = at(0, 0) < 128;
  return !is_ascii && is_letter_or_digit(at(1, 0)) ? at(1, 0) : at(0, 0);
}

void InputReporter::move_pointer(const PointerMove& move, const Canvas& canvas, Size picture) {
  moves_ = move.number;
  if (!is_inside_ || !Rect{0, 0, picture.width, picture.height}.contains(move.place.x, move.place.y)) return;
  const Rect area = fit_into(picture, canvas.size());
  const Pixel target{area.left + rescaled(move.place.x, picture.width, area.width()),
                     area.top + rescaled(move.place.y, picture.height, area.height())};
  pointer_ = move.place;
  if (std::exchange(in_window_, target) == target) return;
  move_request_ = XNextRequest(x_.get());
  XWarpPointer(x_.get(), canvas.id(), canvas.id(), 0, 0, 0, 0, target.x, target.y);
}

}  // namespace glidetrace::x11
