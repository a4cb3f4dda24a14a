#include "backend/iris/library/screen_reader.h"

#include <bitset>

#include "backend/iris/recreate.h"
#include "backend/iris/scan_out.h"
#include "format/base/error.h"

namespace glidetrace::iris {
namespace {

constexpr PixelFormat kDepthPixels{4, {}, {}, {}, {0, 24}};

size_t pixels_in(const Rect& area) { return size_t(area.width()) * size_t(area.height()); }

template <class Element>
std::vector<uint32_t> top_row_first(const std::vector<Element>& rows, const Rect& area) {
  const size_t width = area.width(), count = pixels_in(area);
  std::vector<uint32_t> pixels(count);
  for (size_t at = 0; at < count; at += width) std::copy_n(&rows[at], width, &pixels[count - width - at]);
  return pixels;
}

// Nothing if the library says that it has read none.
template <class Element>
std::vector<uint32_t> read_rectangle(IrisLibrary& library, Function function, const Window& window, const Rect& area) {
  const Pixel origin = window.origin();
  std::vector<Element> rows(2 * pixels_in(area));  // A long may be twice as wide as ours.
  const uint32_t count = library.call(function, area.left - origin.x, origin.y - (area.bottom - 1),
                                      area.right - 1 - origin.x, origin.y - area.top, rows.data());
  return count != 0 ? top_row_first(rows, area) : std::vector<uint32_t>();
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
    if (!is_current) library_.call(Function::winset, windows_.at(window.id).id);
    const bool has_back = is_current && window.configuration.is_double[0];
    const SurfaceName color = name != SurfaceName::kFront && has_back ? SurfaceName::kBack : SurfaceName::kFront;
    const std::vector<uint32_t> pixels = read_window(window, name == SurfaceName::kDepth ? name : color, own);
    if (!is_current && windows_.contains(current.id)) library_.call(Function::winset, windows_.at(current.id).id);
    for (int y = 0; y < part.height(); ++y)
      std::copy_n(&pixels[size_t(y) * size_t(part.width())], part.width(), at(part.left, part.top + y));
  }
}

void ScreenReader::prepare_for_swap() const {
  const Window& window = *machine_.window();
  if (opengl_.is_in_use() && window.configuration.is_double[0] && window.modes.layer() == Layer::kNormal)
    opengl_.copy_back_to_front(window.size);
}

template <class Read>
void ScreenReader::in_layer(const Window& window, Layer layer, Read read) {
  if (layer == window.modes.layer()) return read();
  library_.call(Function::drawmode, kDrawModes[static_cast<size_t>(layer)]);
  read();
  library_.call(Function::drawmode, window.modes.settings.drawmode.mode);
  // A library may forget which buffers it draws to when it changes layers.
  if (!window.configuration.is_double[window.modes.layer_number()]) return;
  const Pen& pen = window.modes.pen();
  if (pen.draws_front) library_.call(Function::frontbuffer, 1);
  if (!pen.draws_back) library_.call(Function::backbuffer, 0);
}

std::vector<uint32_t> ScreenReader::read_window(const Window& window, SurfaceName name, const Rect& area) {
  if (opengl_.is_in_use()) return read_from_opengl(window, name, area);
  switch_pixel_modes(window.modes.pixel_modes, {});
  const ReadSource source = name == SurfaceName::kBack ? ReadSource::kSRC_BACK : ReadSource::kSRC_FRONT;
  std::vector<uint32_t> pixels =
      name == SurfaceName::kDepth ? read_depths(window, area) : read_colors(window, source, area);
  library_.call(Function::readsource, window.modes.settings.readsource.source);
  switch_pixel_modes({}, window.modes.pixel_modes);
  return pixels;
}

// Each layer has colours there, and in an upper one black is clear.
std::vector<uint32_t> ScreenReader::read_from_opengl(const Window& window, SurfaceName name, const Rect& area) {
  using enum OpenGlBeneath::Planes;
  std::vector<uint32_t> pixels;
  in_layer(window, Layer::kNormal, [&] {
    pixels = opengl_.read(name == SurfaceName::kDepth  ? kDepth
                          : name == SurfaceName::kBack ? kBack
                                                       : kFront,
                          window.size, area);
  });
  for (const Layer layer : {Layer::kOverlay, Layer::kPopUp}) {
    if (name == SurfaceName::kDepth || !windows_.at(window.id).layers_drawn_to.contains(layer)) continue;
    in_layer(window, layer, [&] {
      std::ranges::transform(opengl_.read(kFront, window.size, area), pixels, pixels.begin(),
                             [](uint32_t upper, uint32_t lower) { return (upper & ~kOpaque) != 0 ? upper : lower; });
    });
  }
  return top_row_first(pixels, area);
}

std::vector<uint32_t> ScreenReader::read_colors(const Window& window, ReadSource source, const Rect& area) {
  maps_.maps = machine_.maps;
  Window part = window;
  part.size = {area.width(), area.height()};
  std::set<Layer> layers = windows_.at(window.id).layers_drawn_to;
  layers.insert(Layer::kNormal);
  for (const Layer layer : layers) {
    if (layer == Layer::kCursor || window.configuration.planes_of(layer) == 0) continue;
    LayerPlanes& planes = part.layers[static_cast<size_t>(layer)];
    in_layer(window, layer, [&] {
      library_.call(Function::readsource, layer == Layer::kNormal ? source : ReadSource::kSRC_FRONT);
      const bool is_rgb = layer == Layer::kNormal && window.configuration.is_rgb;
      planes.buffers[planes.front].pixels = is_rgb ? read_words(window, area) : read_indices(window, layer, area);
    });
  }
  std::vector<uint32_t> colors;
  colors.reserve(pixels_in(area));
  for (int y = 0; y < area.height(); ++y) {
    for (int x = 0; x < area.width(); ++x)
      colors.push_back(shown_pixel(maps_, part, part.layers[0].front, {x, y}).color);
  }
  return colors;
}

// As ours are stored: from 0 for the nearest.
std::vector<uint32_t> ScreenReader::read_depths(const Window& window, const Rect& area) {
  std::vector<uint32_t> depths;
  in_layer(window, Layer::kNormal, [&] {
    library_.call(Function::readsource, ReadSource::kSRC_ZBUFFER);
    depths = read_words(window, area);
  });
  const uint32_t nearest = library_.call(Function::getgdesc, Inquiry::kGD_ZMIN);
  for (uint32_t& z : depths) z = (z - nearest) & kDepthBits;
  return depths;
}

std::vector<uint32_t> ScreenReader::read_words(const Window& window, const Rect& area) {
  std::vector<uint32_t> words = read_rectangle<uint32_t>(library_, Function::lrectread, window, area);
  if (words.empty()) throw Error("refused to let its window be read with lrectread");
  return words;
}

std::vector<uint32_t> ScreenReader::read_indices(const Window& window, Layer layer, const Rect& area) {
  std::vector<uint32_t> indices;
  if (library_.has(Function::rectread)) indices = read_rectangle<uint16_t>(library_, Function::rectread, window, area);
  if (indices.empty()) indices = read_words(window, area);
  for (uint32_t& index : indices) index &= window.configuration.bits_of(layer);
  // Which of the small maps is shown depends on the time, which the library is not told.
  if (layer != Layer::kNormal || !window.configuration.is_multimap) read_map_entries(layer, indices);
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

}  // namespace glidetrace::iris
