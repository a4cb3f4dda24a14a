// What turns the values in the planes into light, for the whole screen. Its time is counted in retraces.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "backend/picture.h"
#include "format/base/archive.h"

namespace glidetrace::iris {

// A frame buffer. The cursor has only a map.
enum class Layer : uint8_t { kNormal, kOverlay, kUnderlay, kPopUp, kCursor };
constexpr size_t kLayersWithPlanes = 4;

struct ColorMaps {
  static constexpr uint32_t kEntries = 4096, kSmallEntries = 256, kSmallMaps = 16;
  static constexpr size_t kMaxBlinks = 20;

  struct Blink {
    Layer layer;
    uint32_t entry;
    int rate;
    uint32_t color;
    int age = 0;  // below twice the rate; in the second half it shows its own colour
  };
  struct Cycle {
    int duration = 0;  // 0 for ever
    int next = 0;
  };

  // As IRIX loads them.
  ColorMaps();

  // Colours are 0xAABBGGRR, as RGB planes hold them.
  uint32_t& entry(Layer layer, uint32_t index) { return entries[place_of(layer, index)]; }
  uint32_t entry(Layer layer, uint32_t index) const { return entries[place_of(layer, index)]; }
  // With the blinking.
  uint32_t shown(Layer layer, uint32_t index) const;
  // As ginit and greset do. It ends all blinking too.
  void reset_named_colors();
  void pass_retraces(int count);
  bool changes_with_time() const { return !blinks.empty() || cycles[size_t(small_map)].duration > 0; }

  static constexpr uint32_t size_of(Layer layer) { return layer == Layer::kNormal ? kEntries : kSmallEntries; }
  void archive(Archive& archive) { archive(entries, blinks, cycles, small_map, small_map_age, gamma); }

  std::array<uint32_t, kEntries + 4 * kSmallEntries> entries{};
  std::vector<Blink> blinks;
  std::array<Cycle, kSmallMaps> cycles{};
  int small_map = 0;  // for windows in multimap mode
  int small_map_age = 0;
  GammaTable gamma{};

 private:
  static size_t place_of(Layer layer, uint32_t index) {
    return (layer == Layer::kNormal ? 0 : kEntries + (size_t(layer) - 1) * kSmallEntries) + index % size_of(layer);
  }
};

constexpr uint32_t kOpaque = 0xFF000000;

constexpr uint32_t to_abgr(Color color) {
  return uint32_t(color.a) << 24 | uint32_t(color.b) << 16 | uint32_t(color.g) << 8 | uint32_t(color.r);
}
constexpr Color from_abgr(uint32_t abgr) {
  return {int(abgr & 255), int(abgr >> 8 & 255), int(abgr >> 16 & 255), int(abgr >> 24)};
}

}  // namespace glidetrace::iris
