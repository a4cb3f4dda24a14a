// What the screen shows: the windows, their layers, and the colour maps.
#pragma once

#include "backend/iris/state/machine.h"

namespace glidetrace::iris {

constexpr PixelFormat kPixelsAbgr{4, {0, 8}, {8, 8}, {16, 8}, {}, {24, 8}};

// The part of the screen that is the picture: that which the windows take, up to kMaxScreenSide each way.
struct PictureArea {
  int x = 0;  // of its lower left pixel on the screen, where y runs up
  int y = 0;
  Size size;

  explicit PictureArea(const Machine& machine);
  // In the picture, from its top.
  Rect place_of(const Window& window) const;
};

// What its parents leave of it, in the picture.
Rect visible_part(const Machine& machine, const PictureArea& area, const Window& window);

// The top window at Machine::focus, or null, and that pixel within it.
struct FocusedPixel {
  const Window* window = nullptr;
  Pixel pixel;
};
FocusedPixel in_focus(const Machine& machine);

struct ShownPixel {
  uint32_t color = 0;
  Layer layer = Layer::kNormal;
  std::optional<uint32_t> index;
};

// The colour of an index in a layer of this window.
uint32_t shown_index(const Machine& machine, const Window& window, Layer layer, uint32_t index);
// If this buffer of the normal planes were the front one. The pixel is the window's.
ShownPixel shown_pixel(const Machine& machine, const Window& window, size_t buffer, Pixel pixel);
SurfaceId color_id(const Window& window, size_t buffer);
SurfaceId depth_id(const Window& window);

Surface scan_out(const Machine& machine, SurfaceName name);

}  // namespace glidetrace::iris
