#include "backend/iris/library/screen_reader.h"

#include <bitset>

#include "backend/iris/recreate.h"
#include "backend/iris/scan_out.h"
#include "format/base/error.h"

namespace glidetrace::iris {
namespace {

constexpr PixelFormat kDepthPixels{4, {}, {}, {}, {0, 24}};

size_t pixels_in(const Rect& area) { return size_t(area.width()) * size_t(area.height()); }

// With rows from the top. Nothing if the library says that it has read none.
template <class Element>
std::optional<std::vector<uint32_t>> read_rectangle(IrisLibrary& library, Function function, const Window& window,
                                                    const Rect& area) {
  const Pixel origin = window.origin();
  const size_t width = area.width(), count = pixels_in(area);
  std::vector<Element> rows(2 * count);  // A long may be twice as wide as ours.
  if (library.call(function, area.left - origin.x, origin.y - (area.bottom - 1), area.right - 1 - origin.x,
                   origin.y - area.top, rows.data()) == 0)
    return std::nullopt;
  std::vector<uint32_t> pixels(count);
  for (size_t at = 0; at < count; at += width) std::copy_n(&rows[at], width, &pixels[count - width - at]);
  return pixels;
}

}  // namespace

Surface ScreenReader::surface(SurfaceName name) const {
  const auto mirror = mirrors_.find(name);
  if (mirror == mirrors_.end()) return {};
  const auto& [size, pixels] = mirror->second;
  const Surface whole(size, name == SurfaceName::kDepth ? kDepthPixels : kPixelsAbgr, std::as_bytes(std::span(pixels)),
                      sizeof(uint32_t) * size_t(size.width));
  return name == SurfaceName::kAlpha ? whole.part(kPixelsAbgr.alpha) : whole;
}

void ScreenReader::refresh(SurfaceName name, const Rect& area) {
  if (name == SurfaceName::kStencil || name == SurfaceName::kTexture)
    throw Error("cannot be asked for that buffer: IRIS GL has no call that reads it");
  const PictureArea picture(machine_);
  const Rect bounds{0, 0, picture.size.width, picture.size.height}, wanted = area & bounds;
  Mirror& mirror = mirrors_[name];
  if (mirror.size != picture.size) mirror = {picture.size, std::vector<uint32_t>(pixels_in(bounds))};
  const auto at = [&](int x, int y) { return &mirror.pixels[size_t(y) * size_t(picture.size.width) + size_t(x)]; };
  for (int y = wanted.top; !wanted.empty() && y < wanted.bottom; ++y)
    std::fill_n(at(wanted.left, y), wanted.width(), 0);

  const Window& current = *machine_.window();
  for (const Window& window : machine_.windows) {
    const Rect place = picture.place_of(window), part = visible_part(machine_, picture, window) & wanted;
    if (part.empty() || !windows_.contains(window.id)) continue;
    const Rect own{part.left - place.left, part.top - place.top, part.right - place.left, part.bottom - place.top};
    const bool is_current = &window == &current;
    const bool reads_back = is_current && name != SurfaceName::kFront && window.configuration.is_double[0];
    if (!is_current) library_.call(Function::winset, windows_.at(window.id).id);
    switch_pixel_modes(window.modes.pixel_modes, {});
    const std::vector<uint32_t> pixels =
        name == SurfaceName::kDepth
            ? read_depths(window, own)
            : read_colors(window, reads_back ? ReadSource::kSRC_BACK : ReadSource::kSRC_FRONT, own);
    library_.call(Function::readsource, window.modes.settings.readsource.source);
    switch_pixel_modes({}, window.modes.pixel_modes);
    if (!is_current && windows_.contains(current.id)) library_.call(Function::winset, windows_.at(current.id).id);
    for (int y = 0; y < part.height(); ++y)
      std::copy_n(&pixels[size_t(y) * size_t(part.width())], part.width(), at(part.left, part.top + y));
  }
}

std::vector<uint32_t> ScreenReader::read_colors(const Window& window, ReadSource source, const Rect& area) {
  maps_.maps = machine_.maps;
  Window part = window;
  part.size = {area.width(), area.height()};
  std::vector<uint32_t> covering;  // the colours of upper layers that have no indices, of which black is clear
  std::set<Layer> layers = windows_.at(window.id).layers_drawn_to;
  layers.insert(Layer::kNormal);
  const bool leaves_layer = layers.size() > 1 || window.modes.layer() != Layer::kNormal;
  for (const Layer layer : layers) {
    if (layer == Layer::kCursor || window.configuration.planes_of(layer) == 0) continue;
    if (leaves_layer) library_.call(Function::drawmode, kDrawModes[static_cast<size_t>(layer)]);
    library_.call(Function::readsource, layer == Layer::kNormal ? source : ReadSource::kSRC_FRONT);
    LayerPlanes& planes = part.layers[static_cast<size_t>(layer)];
    std::vector<uint32_t>& plane = planes.buffers[planes.front].pixels;
    const bool is_rgb = layer == Layer::kNormal && window.configuration.is_rgb;
    if (std::optional<std::vector<uint32_t>> indices = is_rgb ? std::nullopt : read_indices(window, layer, area)) {
      plane = std::move(*indices);
    } else if (layer == Layer::kNormal) {
      // A library on OpenGL looks an index up as it draws, and has only colours to give.
      plane = read_words(window, area);
      part.configuration.is_rgb = true;
    } else if (layer != Layer::kUnderlay) {
      const std::vector<uint32_t> colors = read_words(window, area);
      covering.resize(colors.size());
      std::ranges::transform(colors, covering, covering.begin(),
                             [](uint32_t upper, uint32_t lower) { return (upper & ~kOpaque) != 0 ? upper : lower; });
    }
  }
  if (leaves_layer) return_to_layer(window);

  std::vector<uint32_t> colors(pixels_in(area));
  for (int y = 0, next = 0; y < area.height(); ++y) {
    for (int x = 0; x < area.width(); ++x, ++next) {
      const bool is_covered = !covering.empty() && covering[next] != 0;
      colors[next] = is_covered ? covering[next] : shown_pixel(maps_, part, part.layers[0].front, {x, y}).color;
    }
  }
  return colors;
}

// As ours are stored: from 0 for the nearest.
std::vector<uint32_t> ScreenReader::read_depths(const Window& window, const Rect& area) {
  const bool leaves_layer = window.modes.layer() != Layer::kNormal;
  if (leaves_layer) library_.call(Function::drawmode, DrawMode::kNORMALDRAW);
  library_.call(Function::readsource, ReadSource::kSRC_ZBUFFER);
  std::vector<uint32_t> depths = read_words(window, area);
  if (leaves_layer) return_to_layer(window);
  const uint32_t nearest = library_.call(Function::getgdesc, Inquiry::kGD_ZMIN);
  for (uint32_t& z : depths) z = (z - nearest) & kDepthBits;
  return depths;
}

std::vector<uint32_t> ScreenReader::read_words(const Window& window, const Rect& area) {
  std::optional<std::vector<uint32_t>> words = read_rectangle<uint32_t>(library_, Function::lrectread, window, area);
  if (!words) throw Error("refused to let its window be read with lrectread");
  return std::move(*words);
}

std::optional<std::vector<uint32_t>> ScreenReader::read_indices(const Window& window, Layer layer, const Rect& area) {
  if (!library_.has(Function::rectread)) return std::nullopt;
  auto indices = read_rectangle<uint16_t>(library_, Function::rectread, window, area);
  if (!indices) return std::nullopt;
  for (uint32_t& index : *indices) index &= window.configuration.bits_of(layer);
  // Which of the small maps is shown depends on the time, which the library is not told.
  if (layer != Layer::kNormal || !window.configuration.is_multimap) read_map_entries(layer, *indices);
  return indices;
}

void ScreenReader::read_map_entries(Layer layer, std::span<const uint32_t> indices) {
  if (!library_.has(Function::getmcolor)) return;
  std::bitset<ColorMaps::kEntries> is_read;
  is_read[0] = layer != Layer::kNormal && layer != Layer::kUnderlay;  // There it is clear, and has no colour.
  for (const uint32_t index : indices) {
    if (is_read[index]) continue;
    is_read[index] = true;
    Slot red = 0, green = 0, blue = 0;
    library_.call(Function::getmcolor, index, &red, &green, &blue);
    uint32_t& entry = maps_.maps.entry(layer, index);
    entry = (entry & kOpaque) | to_abgr({uint8_t(red), uint8_t(green), uint8_t(blue), 0});
  }
}

void ScreenReader::switch_pixel_modes(const PixelModes& from, const PixelModes& to) {
  for (size_t mode = 0; mode < to.values.size(); ++mode) {
    if (from.values[mode] != to.values[mode]) library_.call(Function::pixmode, mode, to.values[mode]);
  }
}

// A library may forget which buffers it draws to when it changes layers.
void ScreenReader::return_to_layer(const Window& window) {
  library_.call(Function::drawmode, window.modes.settings.drawmode.mode);
  if (!window.configuration.is_double[window.modes.layer_number()]) return;
  const Pen& pen = window.modes.pen();
  if (pen.draws_front) library_.call(Function::frontbuffer, 1);
  if (!pen.draws_back) library_.call(Function::backbuffer, 0);
}

}  // namespace glidetrace::iris
