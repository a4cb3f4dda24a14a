// A window, with its planes.
#pragma once

#include <vector>

#include "backend/doubt.h"
#include "backend/iris/state/modes.h"

namespace glidetrace::iris {

// Rows from the top. It takes no memory until it is drawn to.
template <class T, T kBlank>
struct BasicPlane {
  std::vector<T> pixels;
  Doubt doubt;

  T at(size_t offset) const { return pixels.empty() ? kBlank : pixels[offset]; }
  T* writable(Size size) {
    pixels.resize(size_t(size.width) * size_t(size.height), kBlank);
    return pixels.data();
  }
  void archive(Archive& archive) { archive(pixels, doubt); }
};

// 0xAABBGGRR, or an index.
using ColorPlane = BasicPlane<uint32_t, 0>;

// The stencil is in the high byte, and below it z - kNearestZ.
constexpr uint32_t kDepthBits = 0xFFFFFF;
constexpr int kStencilShift = 24;
using DepthPlane = BasicPlane<uint32_t, kDepthBits>;

// Four signed channels of 16 bits, with red in the lowest.
using AccumulationPlane = BasicPlane<uint64_t, 0>;

struct Configuration {
  bool is_rgb = false;
  bool is_multimap = false;
  std::array<bool, kLayersWithPlanes> is_double{};
  int overlay_planes = 2;
  int underlay_planes = 0;
  int stencil_planes = 0;
  int accumulation_planes = 0;

  int planes_of(Layer layer) const {
    if (layer == Layer::kNormal) return is_rgb ? 32 : is_multimap ? 8 : 12;
    return layer == Layer::kOverlay ? overlay_planes : layer == Layer::kUnderlay ? underlay_planes : 2;
  }
  uint32_t bits_of(Layer layer) const { return static_cast<uint32_t>((uint64_t{1} << planes_of(layer)) - 1); }
  bool operator==(const Configuration&) const = default;
};

struct LayerPlanes {
  std::array<ColorPlane, 2> buffers;
  size_t front = 0;

  void archive(Archive& archive) { archive(buffers, front); }
};

struct Window {
  int32_t id = 0;
  int32_t parent = 0;  // 0 for none
  // Of its lower left pixel on the screen, where y runs up.
  int x = 0;
  int y = 0;
  Size size;
  bool is_visible = true;
  bool has_picture = false;  // something has been put on the screen

  Configuration configuration;
  Configuration wanted;  // by the next gconfig
  Modes modes;

  std::array<LayerPlanes, kLayersWithPlanes> layers;
  DepthPlane depth;
  AccumulationPlane accumulation;

  Rect bounds() const { return {0, 0, size.width, size.height}; }
  bool draws_rgb() const { return configuration.is_rgb && modes.layer() == Layer::kNormal; }
  Shade pen_shade() const { return draws_rgb() ? modes.pen().rgba : Shade{modes.pen().index}; }
  // With one buffer, that is both.
  size_t back_of(Layer layer) const {
    return layers[size_t(layer)].front ^ (configuration.is_double[size_t(layer)] ? 1 : 0);
  }

  // What window coordinates count from, as a column and a row from the top of the planes.
  Pixel origin() const { return modes.is_full_screen ? Pixel{-x, size.height - 1 + y} : Pixel{0, size.height - 1}; }
  // The same on the screen.
  Pixel screen_origin() const { return modes.is_full_screen ? Pixel() : Pixel{x, y}; }
  Pixel pixel_at(int window_x, int window_y) const { return {origin().x + window_x, origin().y - window_y}; }
  // For a viewport or a screenmask, whose sides all belong to it.
  template <class Sides>
  Rect area_of(const Sides& sides) const {
    const Pixel first = pixel_at(std::min(sides.left, sides.right), std::max(sides.bottom, sides.top));
    const Pixel last = pixel_at(std::max(sides.left, sides.right), std::min(sides.bottom, sides.top));
    return Rect{first.x, first.y, last.x + 1, last.y + 1} & bounds();
  }

  Rect viewport_area() const { return area_of(modes.settings.viewport) & area_of(modes.settings.scrmask); }

  template <class AnyWindow, class Visit>
  static void for_each_plane(AnyWindow& window, Visit visit) {
    for (auto& each : window.layers) visit(each.buffers[0]), visit(each.buffers[1]);
    visit(window.depth), visit(window.accumulation);
  }
  void blank_planes() {
    for_each_plane(*this, [](auto& plane) { plane = {}; });
  }
  void archive(Archive& archive) {
    archive(id, parent, x, y, size, is_visible, has_picture, configuration, wanted, modes, layers, depth, accumulation);
  }
};

}  // namespace glidetrace::iris
