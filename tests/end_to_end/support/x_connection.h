// A test's own connection to an X server.
#pragma once

#include <xcb/xcb.h>

#include <cstdlib>
#include <memory>
#include <string>

#include "format/base/error.h"

namespace glidetrace {

class XConnection {
 public:
  explicit XConnection(const std::string& display) : x_(xcb_connect(display.c_str(), nullptr), xcb_disconnect) {
    if (xcb_connection_has_error(get()) != 0) throw Error("the X server does not answer");
  }

  xcb_connection_t* get() const { return x_.get(); }
  xcb_window_t root() const { return xcb_setup_roots_iterator(xcb_get_setup(get())).data->root; }

 private:
  std::unique_ptr<xcb_connection_t, decltype(&xcb_disconnect)> x_;
};

template <class T>
auto owned_reply(T* reply) {
  return std::unique_ptr<T, decltype(&std::free)>(reply, std::free);
}

}  // namespace glidetrace
