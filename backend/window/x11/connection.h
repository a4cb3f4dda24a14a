// A connection to the X server, and the questions that we ask of any window.
#pragma once

#include <X11/Xlib.h>

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "format/api/screen.h"

namespace glidetrace::x11 {

template <class T>
using XOwned = std::unique_ptr<T, decltype(&XFree)>;

// Another client's window may go at any time, so a request that fails is no error: its answer is just empty.
class Connection {
 public:
  // Throws Error.
  Connection();

  ::Display* get() const { return server_.get(); }
  Window root() const { return XDefaultRootWindow(get()); }
  Atom atom(const char* name) const { return XInternAtom(get(), name, False); }

  std::optional<XWindowAttributes> attributes(Window window) const;
  // None for the root.
  Window parent(Window window) const { return family(window).first; }
  // The lowest first.
  std::vector<Window> children(Window window) const { return family(window).second; }
  // The first number of a property.
  std::optional<unsigned long> number(Window window, const char* property) const;
  std::string client_machine(Window window) const;

 private:
  std::pair<Window, std::vector<Window>> family(Window window) const;

  std::unique_ptr<::Display, decltype(&XCloseDisplay)> server_;
};

inline Size size_of(const XWindowAttributes& attributes) { return {attributes.width, attributes.height}; }

}  // namespace glidetrace::x11
