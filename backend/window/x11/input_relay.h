// Sends what the user does in a window of ours on to a title's window that cannot hold the picture.
#pragma once

#include <set>

#include "backend/rect.h"
#include "backend/window/x11/title_finder.h"

namespace glidetrace::x11 {

class InputRelay {
 public:
  explicit InputRelay(const Connection& x) : x_(x) {}

  // `picture` is the part of our window that stands for all of the title's. Other events than input are passed over.
  void relay(XEvent event, const Rect& picture, const TitleWindow& title);

 private:
  void release_keys(const TitleWindow& title);

  const Connection& x_;
  std::set<unsigned> keys_down_;
  XKeyEvent last_key_{};
};

}  // namespace glidetrace::x11
