#include "backend/window/x11/input_relay.h"

#include <utility>

namespace glidetrace::x11 {
namespace {

int scale_position(int position, int from, int to) {
  return std::clamp(static_cast<int>(int64_t{position} * to / std::max(from, 1)), 0, to - 1);
}

// For each of Xlib's structs that tells where the pointer is.
template <class Event>
void readdress(const Connection& x, Event& event, const Rect& picture, const TitleWindow& title) {
  event.window = title.id;
  event.subwindow = None;
  event.x = scale_position(event.x - picture.left, picture.width(), title.size.width);
  event.y = scale_position(event.y - picture.top, picture.height(), title.size.height);
  Window child = None;
  XTranslateCoordinates(x.get(), title.id, x.root(), event.x, event.y, &event.x_root, &event.y_root, &child);
}

// A title may want to hear of motion only while a button is down.
long motion_mask(unsigned state) {
  static_assert(Button1MotionMask == Button1Mask && Button5MotionMask == Button5Mask);
  const long buttons = state & (Button1Mask | Button2Mask | Button3Mask | Button4Mask | Button5Mask);
  return PointerMotionMask | buttons | (buttons != 0 ? ButtonMotionMask : NoEventMask);
}

}  // namespace

void InputRelay::relay(XEvent event, const Rect& picture, const TitleWindow& title) {
  long mask = NoEventMask;
  switch (event.type) {
    case KeyPress:
    case KeyRelease:
      readdress(x_, event.xkey, picture, title);
      last_key_ = event.xkey;
      mask = event.type == KeyPress ? KeyPressMask : KeyReleaseMask;
      keys_down_.erase(event.xkey.keycode);
      if (event.type == KeyPress) keys_down_.insert(event.xkey.keycode);
      break;
    case ButtonPress:
    case ButtonRelease:
      readdress(x_, event.xbutton, picture, title);
      mask = event.type == ButtonPress ? ButtonPressMask : ButtonReleaseMask;
      break;
    case MotionNotify:
      readdress(x_, event.xmotion, picture, title);
      mask = motion_mask(event.xmotion.state);
      break;
    // Many titles ignore input, or pause, until they have the pointer and the focus.
    case EnterNotify:
      readdress(x_, event.xcrossing, picture, title);
      mask = EnterWindowMask;
      break;
    case FocusIn:
      event.xfocus.window = title.id;
      mask = FocusChangeMask;
      break;
    // The title is not told, since the focus may have gone to its own window.
    case FocusOut: return release_keys(title);
    default: return;
  }
  XSendEvent(x_.get(), title.id, True, mask, &event);
}

// Their real releases go to another window.
void InputRelay::release_keys(const TitleWindow& title) {
  for (const unsigned key : std::exchange(keys_down_, {})) {
    XEvent event{.xkey = last_key_};
    event.type = KeyRelease;
    event.xkey.window = title.id;
    event.xkey.keycode = key;
    XSendEvent(x_.get(), title.id, True, KeyReleaseMask, &event);
  }
}

}  // namespace glidetrace::x11
