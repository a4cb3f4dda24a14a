#include "backend/window/x11/connection.h"

#include <X11/Xutil.h>

#include "format/base/error.h"

namespace glidetrace::x11 {

Connection::Connection() : server_(XOpenDisplay(nullptr), XCloseDisplay) {
  if (const std::string_view name = XDisplayName(nullptr); !server_)
    throw name.empty() ? Error("DISPLAY is not set, and under Wayland it takes Xwayland")
                       : Error("cannot connect to the X server {}", printable(name));
  XSetErrorHandler([](::Display*, XErrorEvent*) { return 0; });
}

std::optional<XWindowAttributes> Connection::attributes(Window window) const {
  XWindowAttributes found{};
  return window != None && XGetWindowAttributes(get(), window, &found) != 0 ? std::optional(found) : std::nullopt;
}

std::pair<Window, std::vector<Window>> Connection::family(Window window) const {
  Window ignored = None;
  Window above = None;
  Window* first = nullptr;
  unsigned count = 0;
  if (XQueryTree(get(), window, &ignored, &above, &first, &count) == 0) return {};
  const XOwned<Window> owned(first, XFree);
  return {above, {first, first + count}};
}

std::optional<unsigned long> Connection::number(Window window, const char* property) const {
  Atom type = None;
  int bits = 0;
  unsigned long count = 0;
  unsigned long rest = 0;
  unsigned char* data = nullptr;
  XGetWindowProperty(get(), window, atom(property), 0, 1, False, AnyPropertyType, &type, &bits, &count, &rest, &data);
  const XOwned<unsigned char> owned(data, XFree);
  return bits == 32 && count == 1 ? std::optional(*reinterpret_cast<const unsigned long*>(data)) : std::nullopt;
}

std::string Connection::client_machine(Window window) const {
  XTextProperty text{};
  if (XGetWMClientMachine(get(), window, &text) == 0) return "";
  const XOwned<unsigned char> owned(text.value, XFree);
  return {text.value, text.value + text.nitems};
}

}  // namespace glidetrace::x11
