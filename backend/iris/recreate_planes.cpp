#include "backend/iris/pixel/iterators.h"
#include "backend/iris/recreate.h"

namespace glidetrace::iris {
namespace {

// `value` gives each pixel by its offset in a plane.
template <class Value>
void write_window(const Window& window, const Script& script, Value value) {
  const auto [width, height] = window.size;
  std::vector<uint32_t> rows;
  rows.reserve(size_t(width) * size_t(height));
  for (int y = height - 1; y >= 0; --y) {
    for (int x = 0; x < width; ++x) rows.push_back(value(offset_in(width, {x, y})));
  }
  script(Function::lrectwrite, {0, 0, width - 1, height - 1}, {std::as_bytes(std::span(rows))});
}

template <class Plane>
bool has_any(const Plane& plane, uint64_t bits = UINT64_MAX) {
  return std::ranges::any_of(plane.pixels,
                             [&, blank = Plane().at(0)](uint64_t each) { return ((each ^ blank) & bits) != 0; });
}

// Through the colour buffer, a byte of each sum at a time.
void recreate_sums(const Window& window, const Script& script) {
  script(Function::acbuf, {Accumulation::kAC_CLEAR, float{INT16_MIN}});
  for (const int shift : {8, 0}) {
    write_window(window, script, [&](size_t offset) {
      const auto sums = std::bit_cast<std::array<uint16_t, 4>>(window.accumulation.at(offset) ^ 0x8000800080008000);
      return to_abgr({sums[0] >> shift & 255, sums[1] >> shift & 255, sums[2] >> shift & 255, sums[3] >> shift & 255});
    });
    script(Function::acbuf, {Accumulation::kAC_ACCUMULATE, float(1 << shift)});
  }
  script(Function::cpack, {0});
  script(Function::clear);
  script(Function::cpack, {kOpaque});
}

void recreate_stencil(const Window& window, const Script& script) {
  const auto [width, height] = window.size;
  const auto at = [&](int x, int y) {
    return window.depth.at(offset_in(window.size.width, {x, window.size.height - 1 - y})) >> kStencilShift;
  };
  for (int y = 0; y < height; ++y) {
    for (int left = 0, right = 0; left < width; left = right) {
      while (right < width && at(right, y) == at(left, y)) ++right;
      if (at(left, y) == 0) continue;
      script(Function::scrmask, {left, right - 1, y, y});
      script(Function::sclear, {at(left, y)});
    }
  }
  script(Function::scrmask, {0, width - 1, 0, height - 1});
}

}  // namespace

void recreate_planes(const Window& window, const Script& script) {
  const auto draw_to = [&](bool front, bool back) {
    script(Function::frontbuffer, {front}), script(Function::backbuffer, {back});
  };
  if (has_any(window.accumulation)) recreate_sums(window, script);
  if (has_any(window.depth, ~uint64_t{kDepthBits})) recreate_stencil(window, script);
  if (has_any(window.depth, kDepthBits)) {
    script(Function::pixmode, {PixelMode::kPM_ZDATA, 1});
    const Function set_mask = window.configuration.is_rgb ? Function::wmpack : Function::writemask;
    script(set_mask, {0});
    write_window(window, script, [&](size_t offset) { return with_other_sign(window.depth.at(offset)); });
    script(set_mask, {window.configuration.is_rgb ? Pen().rgba_mask : Pen().index_mask});
    script(Function::pixmode, {PixelMode::kPM_ZDATA, 0});
  }
  for (size_t layer = 0; layer < kLayersWithPlanes; ++layer) {
    const LayerPlanes& planes = window.layers[layer];
    const bool is_double = window.configuration.is_double[layer];
    for (const size_t buffer : {planes.front, planes.front ^ 1}) {
      if (!has_any(planes.buffers[buffer])) continue;
      script(Function::drawmode, {kDrawModes[layer]});
      draw_to(buffer == planes.front, buffer != planes.front);
      write_window(window, script, [&](size_t offset) { return planes.buffers[buffer].at(offset); });
      draw_to(!is_double, is_double);
      script(Function::drawmode, {DrawMode::kNORMALDRAW});
    }
  }
}

}  // namespace glidetrace::iris
