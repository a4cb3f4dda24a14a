#include "backend/iris/scan_out.h"

namespace glidetrace::iris {
namespace {

const ColorPlane& front_of(const Window& window, Layer layer) {
  return window.layers[size_t(layer)].buffers[window.layers[size_t(layer)].front];
}

using Row = std::span<uint32_t>;

// Does for whole rows what shown_pixel() does.
class RowPainter {
 public:
  RowPainter(const Machine& machine, const Window& window, size_t buffer)
      : machine_(machine), window_(window), buffer_(buffer) {
    is_plain_ = window.modes.settings.blankscreen.enable == 0 && window.configuration.underlay_planes == 0;
    for (uint32_t index = 0; !window.configuration.is_rgb && index < colors_.size(); ++index)
      colors_[index] = shown_index(machine, window, Layer::kNormal, index);
  }

  void paint(Row row, Pixel start) const {
    const size_t offset = size_t(start.y) * size_t(window_.size.width) + size_t(start.x);
    const std::vector<uint32_t>& stored = window_.layers[0].buffers[buffer_].pixels;
    if (stored.empty()) {
      std::ranges::fill(row, colors_[0]);
    } else if (window_.configuration.is_rgb) {
      std::copy_n(&stored[offset], row.size(), row.begin());
    } else {
      for (size_t i = 0; i < row.size(); ++i) row[i] = colors_[stored[offset + i] % colors_.size()];
    }
    const ColorPlane &overlay = front_of(window_, Layer::kOverlay), &menus = front_of(window_, Layer::kPopUp);
    if (is_plain_ && overlay.pixels.empty() && menus.pixels.empty()) return;
    for (size_t i = 0; i < row.size(); ++i) {
      if (!is_plain_ || overlay.at(offset + i) != 0 || menus.at(offset + i) != 0)
        row[i] = shown_pixel(machine_, window_, buffer_, {start.x + int(i), start.y}).color;
    }
  }

 private:
  const Machine& machine_;
  const Window& window_;
  size_t buffer_;
  bool is_plain_;
  std::array<uint32_t, ColorMaps::kEntries> colors_{};
};

}  // namespace

PictureArea::PictureArea(const Machine& machine) {
  Rect all;  // with y running up
  for (const Window& each : machine.windows) {
    if (each.is_visible && each.parent == 0)
      all = all | Rect{each.x, each.y, each.x + each.size.width, each.y + each.size.height};
  }
  x = all.left, y = all.top;
  // A program that has only windows with no port still has frames.
  const int least = machine.windows.empty() ? 0 : 1;
  size = {std::clamp(all.width(), least, kMaxScreenSide), std::clamp(all.height(), least, kMaxScreenSide)};
}

Rect PictureArea::place_of(const Window& window) const {
  const int left = window.x - x, bottom = size.height - (window.y - y);
  return {left, bottom - window.size.height, left + window.size.width, bottom};
}

Rect visible_part(const Machine& machine, const PictureArea& area, const Window& window) {
  Rect part{0, 0, area.size.width, area.size.height};
  for (const Window* each = &window; each != nullptr; each = machine.find_window(each->parent))
    part = each->is_visible ? part & area.place_of(*each) : Rect();
  return part;
}

FocusedPixel in_focus(const Machine& machine) {
  const PictureArea area(machine);
  for (size_t above = machine.windows.size(); machine.focus && above > 0; --above) {
    const Window& window = machine.windows[above - 1];
    if (!visible_part(machine, area, window).contains(machine.focus->x, machine.focus->y)) continue;
    return {&window, {machine.focus->x - area.place_of(window).left, machine.focus->y - area.place_of(window).top}};
  }
  return {};
}

uint32_t shown_index(const Machine& machine, const Window& window, Layer layer, uint32_t index) {
  return machine.maps.shown(layer, map_entry(machine, window, layer, index));
}

ShownPixel shown_pixel(const Machine& machine, const Window& window, size_t buffer, Pixel pixel) {
  if (window.modes.settings.blankscreen.enable != 0) return {};
  const size_t offset = size_t(pixel.y) * size_t(window.size.width) + size_t(pixel.x);
  const auto through_map = [&](Layer layer, uint32_t index) {
    return ShownPixel{shown_index(machine, window, layer, index), layer, index};
  };
  for (const Layer layer : {Layer::kPopUp, Layer::kOverlay}) {
    if (const uint32_t index = front_of(window, layer).at(offset); index != 0) return through_map(layer, index);
  }
  const uint32_t stored = window.layers[0].buffers[buffer].at(offset);
  if (window.configuration.underlay_planes > 0 && (stored & ~kOpaque) == 0)
    return through_map(Layer::kUnderlay, front_of(window, Layer::kUnderlay).at(offset));
  return window.configuration.is_rgb ? ShownPixel{stored} : through_map(Layer::kNormal, stored);
}

SurfaceId color_id(const Window& window, size_t buffer) {
  return SurfaceId{4 * uint64_t(uint32_t(window.id)) + buffer};
}
SurfaceId depth_id(const Window& window) { return color_id(window, 2); }

Surface scan_out(const Machine& machine, SurfaceName name) {
  const PictureArea area(machine);
  const Size size = machine.size_of(name);
  if (size.width == 0) return {};
  const bool is_depth = name == SurfaceName::kDepth || name == SurfaceName::kStencil;
  const Window& current = machine.windows[machine.current];
  const auto buffer_of = [&](const Window& window) {
    return name != SurfaceName::kFront && &window == &current ? window.back_of(Layer::kNormal) : window.layers[0].front;
  };

  const size_t stride = size_t(size.width) * sizeof(uint32_t);
  Buffer rows(stride * size_t(size.height));
  std::vector<uint32_t> row;
  for (const Window& window : machine.windows) {
    const Rect part = visible_part(machine, area, window), place = area.place_of(window);
    if (part.empty()) continue;
    const RowPainter painter(machine, window, buffer_of(window));
    row.resize(size_t(part.width()));
    for (int y = part.top; y < part.bottom; ++y) {
      const Pixel start{part.left - place.left, y - place.top};
      const size_t offset = size_t(start.y) * size_t(window.size.width) + size_t(start.x);
      for (size_t i = 0; is_depth && i < row.size(); ++i) row[i] = window.depth.at(offset + i);
      if (!is_depth) painter.paint(row, start);
      std::memcpy(&rows[size_t(y) * stride + size_t(part.left) * sizeof(uint32_t)], row.data(),
                  row.size() * sizeof(uint32_t));
    }
  }

  const Window* focused = in_focus(machine).window;
  const Window& named = focused != nullptr ? *focused : current;
  Surface all =
      OwnedSurface(size, kPixelsAbgr, std::move(rows), is_depth ? depth_id(named) : color_id(named, buffer_of(named)));
  switch (name) {
    case SurfaceName::kDepth: return all.part({0, kStencilShift});
    case SurfaceName::kStencil: return all.part({kStencilShift, 8});
    case SurfaceName::kAlpha: return all.part(kPixelsAbgr.alpha);
    default: return all;
  }
}

}  // namespace glidetrace::iris
