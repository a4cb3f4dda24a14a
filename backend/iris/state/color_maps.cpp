#include "backend/iris/state/color_maps.h"

#include <numeric>

namespace glidetrace::iris {

// The eight named colours, eight dim ones, a ramp of greys from 32, and from 56 a cube of 5 reds, 8 greens and 5 blues.
ColorMaps::ColorMaps() {
  entries.fill(kOpaque);
  const auto set = [&](size_t index, int r, int g, int b) { entries[index] = to_abgr({r, g, b, 255}); };
  reset_named_colors();
  for (int i = 0; i < 8; ++i) {
    const int count = std::popcount(unsigned(i));
    const int on = std::array{0, 198, 142, 170}[size_t(count)], off = std::array{85, 113, 56, 0}[size_t(count)];
    const auto level = [&](int bit) { return (i >> bit & 1) != 0 ? on : off; };
    set(size_t(i) + 8, level(0), level(1), level(2));
  }
  for (int i = 0; i < 24; ++i) set(32 + size_t(i), (i + 1) * 255 / 25, (i + 1) * 255 / 25, (i + 1) * 255 / 25);
  for (int i = 0; i < 200; ++i) set(56 + size_t(i), i / 8 % 5 * 255 / 4, i % 8 * 255 / 7, i / 40 * 255 / 4);
  for (const Layer layer : {Layer::kOverlay, Layer::kUnderlay, Layer::kPopUp, Layer::kCursor}) {
    entry(layer, 1) = entries[1];
    entry(layer, 3) = entries[7];
  }
  for (auto& channel : gamma) std::iota(channel.begin(), channel.end(), uint8_t{0});
}

void ColorMaps::reset_named_colors() {
  for (int i = 0; i < 8; ++i) entries[size_t(i)] = to_abgr({i % 2 * 255, i / 2 % 2 * 255, i / 4 * 255, 255});
  blinks.clear();
}

uint32_t ColorMaps::shown(Layer layer, uint32_t index) const {
  for (const Blink& blink : blinks) {
    if (blink.layer == layer && blink.entry == index && blink.age >= blink.rate) return blink.color;
  }
  return entry(layer, index);
}

void ColorMaps::pass_retraces(int count) {
  for (Blink& blink : blinks) blink.age = (blink.age + count) % (2 * blink.rate);
  for (int left = count; left > 0 && cycles[size_t(small_map)].duration > 0;) {
    const Cycle& cycle = cycles[size_t(small_map)];
    const int taken = std::clamp(cycle.duration - small_map_age, 1, left);
    left -= taken;
    if ((small_map_age += taken) >= cycle.duration) small_map = cycle.next, small_map_age = 0;
  }
}

}  // namespace glidetrace::iris
