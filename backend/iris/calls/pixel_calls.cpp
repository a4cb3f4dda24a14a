// Reading, writing, copying and accumulating pixels.
#include "backend/iris/calls/context.h"
#include "backend/iris/pixel/iterators.h"

namespace glidetrace::iris {
namespace {

// The plane that readsource names. Outside the window it reads as zeros.
class Source {
 public:
  explicit Source(const Window& window) : window_(window) {
    using enum ReadSource;
    const ReadSource source = window.modes.settings.readsource.source;
    const Layer layer = source == kSRC_PUP     ? Layer::kPopUp
                        : source == kSRC_OVER  ? Layer::kOverlay
                        : source == kSRC_UNDER ? Layer::kUnderlay
                                               : static_cast<Layer>(window.modes.layer_number());
    const LayerPlanes& planes = window.layers[size_t(layer)];
    if (source != kSRC_ZBUFFER) plane_ = &planes.buffers[source == kSRC_FRONT ? planes.front : window.back_of(layer)];
  }

  uint32_t at(Pixel pixel) const {
    if (!window_.bounds().contains(pixel.x, pixel.y)) return 0;
    const size_t offset = offset_in(window_.size.width, pixel);
    return plane_ != nullptr ? plane_->at(offset) : with_other_sign(window_.depth.at(offset));
  }
  bool is_doubted_by(const Painter& painter, const Rect& area) const {
    return plane_ != nullptr ? painter.doubts(*plane_, area) : painter.doubts(window_.depth, area);
  }

 private:
  const Window& window_;
  const ColorPlane* plane_ = nullptr;
};

// A read shifts the other way.
uint32_t transferred(uint32_t pixel, const PixelModes& modes, bool is_read) {
  using enum PixelMode;
  const int left = is_read ? -modes[kPM_SHIFT] : modes[kPM_SHIFT];
  pixel = left >= 0 ? pixel << left : pixel >> -left;
  if (modes[kPM_EXPAND] != 0) pixel = uint32_t(modes[(pixel & 1) != 0 ? kPM_C1 : kPM_C0]);
  return masked(pixel + uint32_t(modes[kPM_ADD24]), pixel, kDepthBits);
}

// From the lower left of a rectangle to the order in memory, and back.
Pixel in_fill_order(int x, int y, const PixelLayout& layout, const PixelModes& modes) {
  return {modes[PixelMode::kPM_RTOL] != 0 ? layout.width - 1 - x : x,
          modes[PixelMode::kPM_TTOB] != 0 ? layout.height - 1 - y : y};
}

Pixel lower_left(const Window& window, const Call& call) {
  return window.pixel_at(std::min(whole(call, 0), whole(call, 2)), std::min(whole(call, 1), whole(call, 3)));
}

// `get` gives the pixels by their column and row in memory. Each pixel of the window takes the one at its centre.
template <class Get>
void write_zoomed(const Context& context, Pixel corner, const PixelLayout& layout, const PixelModes& modes,
                  bool is_doubtful, Get get) {
  constexpr float kMostZoom = kMaxScreenSide;
  const double x_zoom = within(context.settings().rectzoom.x, 0.0F, kMostZoom),
               y_zoom = within(context.settings().rectzoom.y, 0.0F, kMostZoom);
  const auto zoomed = [](int length, double zoom) { return static_cast<int>(std::ceil(length * zoom - 0.5)); };
  const Rect area{corner.x, corner.y + 1 - zoomed(layout.height, y_zoom), corner.x + zoomed(layout.width, x_zoom),
                  corner.y + 1};
  const auto unzoomed = [](int distance, double zoom, int length) {
    return std::min(static_cast<int>((distance + 0.5) / zoom), length - 1);
  };
  context.painter.pixels(
      area, modes[PixelMode::kPM_ZDATA] != 0 ? Use::kDepthPixels : Use::kPixels, is_doubtful, [&](Pixel pixel) {
        const Pixel from = in_fill_order(unzoomed(pixel.x - corner.x, x_zoom, layout.width),
                                         unzoomed(corner.y - pixel.y, y_zoom, layout.height), layout, modes);
        return transferred(get(from), modes, false);
      });
}

void write_rectangle(const Context& context, const Call& call, const PixelLayout& layout, const PixelModes& modes) {
  const Bytes data = call.data[0];
  const Pixel corner = lower_left(context.window(), call);
  if (function_of(call) == Function::lrectwrite && context.require_bytes(call, 0, layout.bytes())) {
    write_zoomed(context, corner, layout, modes, false,
                 [&](Pixel at) { return layout.get(data.subspan(size_t(at.y) * layout.stride_bytes()), at.x); });
  }
  if (function_of(call) == Function::rectwrite && context.require_bytes(call, 0, 2 * layout.pixel_count())) {
    write_zoomed(context, corner, layout, modes, false,
                 [&](Pixel at) { return load<uint16_t>(&data[2 * offset_in(layout.width, at)]); });
  }
}

void copy_rectangle(const Context& context, const Call& call, const PixelLayout& layout, const PixelModes& modes) {
  const Source source(context.window());
  const Pixel from = lower_left(context.window(), call);
  std::vector<uint32_t> copy;
  for (int y = 0; context.painter.has_pixels() && y < layout.height; ++y) {
    for (int x = 0; x < layout.width; ++x) copy.push_back(source.at({from.x + x, from.y - y}));
  }
  const Rect area{from.x, from.y + 1 - layout.height, from.x + layout.width, from.y + 1};
  context.painter.work().charge(copy.size());
  write_zoomed(context, context.window().pixel_at(whole(call, 4), whole(call, 5)), layout, modes,
               source.is_doubted_by(context.painter, area),
               [&](Pixel at) { return copy[offset_in(layout.width, at)]; });
}

void read_rectangle(const Context& context, const Call& call, const PixelLayout& layout, const PixelModes& modes) {
  const Source source(context.window());
  const Pixel corner = lower_left(context.window(), call);
  const bool is_long = function_of(call) == Function::lrectread;
  const size_t row_bytes = is_long ? layout.row_bytes() : 2 * size_t(layout.width);
  context.output.resize(row_bytes * size_t(layout.height));
  for (int y = 0; y < layout.height; ++y) {
    const MutableBytes row = MutableBytes(context.output).subspan(size_t(y) * row_bytes);
    for (int x = 0; x < layout.width; ++x) {
      const Pixel from = in_fill_order(x, y, layout, modes);
      const uint32_t pixel = transferred(source.at({corner.x + from.x, corner.y - from.y}), modes, true);
      is_long ? layout.put(row, x, pixel) : store(&row[2 * size_t(x)], uint16_t(pixel));
    }
  }
}

// At the character position, which it moves on.
int move_row(const Context& context, const Call& call) {
  CharacterPosition& position = context.modes().character_position;
  const Function function = function_of(call);
  const int count = position.is_valid ? std::max(whole(call, 0), 0) : 0;
  const Pixel start = context.window().pixel_at(position.x, position.y);
  const Rect row{start.x, start.y, start.x + count, start.y + 1};
  const Source source(context.window());
  const auto has = [&](size_t input, size_t size) { return context.require_bytes(call, input, size * size_t(count)); };
  if (function == Function::writepixels && has(0, 2)) {
    context.painter.pixels(row, Use::kPixels, false,
                           [&](Pixel at) { return load<uint16_t>(&call.data[0][2 * size_t(at.x - start.x)]); });
  } else if (function == Function::writeRGB && has(0, 1) && has(1, 1) && has(2, 1)) {
    context.painter.pixels(row, Use::kPixels, false, [&](Pixel at) {
      const auto level = [&](size_t channel) { return int(call.data[channel][size_t(at.x - start.x)]); };
      return to_abgr({level(0), level(1), level(2), 255});
    });
  } else if (function == Function::readpixels) {
    for (int x = row.left; x < row.right; ++x) append_value(context.output, uint16_t(source.at({x, row.top})));
  } else if (function == Function::readRGB) {
    for (const int shift : {0, 8, 16}) {
      for (int x = row.left; x < row.right; ++x)
        append_value(context.output, uint8_t(source.at({x, row.top}) >> shift));
    }
  }
  position.advance(count);
  return count;
}

using Sums = std::array<int16_t, 4>;

void return_sums(const Context& context, const Rect& area, float factor) {
  const Window& window = context.window();
  context.painter.pixels(area, Use::kPlain, context.painter.doubts(window.accumulation, area), [&](Pixel at) {
    const auto sums = std::bit_cast<Sums>(window.accumulation.at(offset_in(window.size.width, at)));
    const auto level = [&](size_t i) {
      return static_cast<int>(std::lround(within(float(sums[i]) * factor, 0.0F, 255.0F)));
    };
    return to_abgr({level(0), level(1), level(2), level(3)});
  });
}

void accumulate(const Context& context, Accumulation operation, float value) {
  using enum Accumulation;
  Window& window = context.window();
  if (window.configuration.accumulation_planes == 0 || !window.draws_rgb())
    return context.misuses.add(Misuse::kMissingPlanes, "acbuf needs RGB mode, and an acsize before gconfig");
  const Rect area = window.viewport_area();
  if (operation == kAC_RETURN) return return_sums(context, area, value);
  const Source source(window);
  const bool reads = operation == kAC_ACCUMULATE || operation == kAC_CLEAR_ACCUMULATE;
  const bool clears = operation == kAC_CLEAR || operation == kAC_CLEAR_ACCUMULATE;
  if (clears && !area.empty()) window.accumulation.doubt.settle(area, UINT32_MAX);
  if (context.painter.skims() || (reads && source.is_doubted_by(context.painter, area)))
    window.accumulation.doubt.add(area, UINT32_MAX);
  if (!context.painter.has_pixels()) return;

  context.painter.work().charge(area);
  uint64_t* const words = window.accumulation.writable(window.size);
  const float kept = clears ? 0 : operation == kAC_MULT ? value : 1;
  for (int y = area.top; y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      uint64_t& word = words[offset_in(window.size.width, {x, y})];
      auto sums = std::bit_cast<Sums>(word);
      const uint32_t color = reads ? source.at({x, y}) : operation == kAC_MULT ? 0 : 0x01010101;
      for (size_t i = 0; i < sums.size(); ++i)
        sums[i] = int16_t(std::lrint(
            within<float>(float(sums[i]) * kept + float(color >> 8 * i & 255) * value, INT16_MIN, INT16_MAX)));
      word = std::bit_cast<uint64_t>(sums);
    }
  }
}

}  // namespace

uint32_t run_pixel_call(const Context& context, const Call& call) {
  const Function function = function_of(call);
  if (call.role() == Role::kWritesPixels && context.machine.collector.began_with) return 0;
  if (function == Function::acbuf)
    return accumulate(context, static_cast<Accumulation>(call.arguments[0]), real(call, 1)), 0;
  if (call.signature->argument_count == 1) return uint32_t(move_row(context, call));

  const PixelModes modes =
      function == Function::rectread || function == Function::rectwrite ? PixelModes() : context.modes().pixel_modes;
  const PixelLayout layout = PixelLayout::of_rectangle(call, modes);
  if (layout.height == 0) {
    context.misuses.add(Misuse::kBeyondLimit, "a rectangle has at most {} pixels a side", kMaxScreenSide);
  } else if (function == Function::rectcopy) {
    copy_rectangle(context, call, layout, modes);
  } else if (call.role() == Role::kWritesPixels) {
    write_rectangle(context, call, layout, modes);
  } else if (!call.answer) {
    read_rectangle(context, call, layout, modes);
  }
  return uint32_t(layout.pixel_count());
}

}  // namespace glidetrace::iris
