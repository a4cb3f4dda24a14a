#pragma once

#include "backend/iris/state/window.h"

namespace glidetrace::iris {

// Where a window is.
struct Placement {
  int x = 0;  // of its lower left pixel on the screen, where y runs up
  int y = 0;
  Size size;

  static Placement of(const Window& window) { return {window.x, window.y, window.size}; }
  // For prefposition or winposition.
  Call as_call(Function function) const { return make_call(function, {x, x + size.width - 1, y, y + size.height - 1}); }
  bool operator==(const Placement&) const = default;
};

}  // namespace glidetrace::iris
