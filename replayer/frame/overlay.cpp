#include "replayer/frame/overlay.h"

#include <bit>
#include <cmath>
#include <numbers>

#include "replayer/explainer.h"
#include "replayer/frame/lines.h"

namespace glidetrace {
namespace {

constexpr uint8_t kMarked = 1, kDepthPassed = 1, kDepthFailed = 2;
constexpr size_t kCallerColors = 255;
// From cold to hot.
constexpr std::array<Rgb, 9> kHeat{{{40, 60, 190},
                                    {30, 140, 230},
                                    {30, 200, 190},
                                    {70, 205, 70},
                                    {210, 225, 50},
                                    {250, 170, 40},
                                    {235, 70, 40},
                                    {220, 60, 200},
                                    {255, 255, 255}}};

// The legend starts at 256 texels.
uint8_t entry_for_side(uint32_t side) {
  return side == 0 ? 0 : static_cast<uint8_t>(std::max(int(kHeat.size()) - std::countr_zero(side), 1));
}

Rgb mixed(Rgb under, Rgb over, int eighths) {
  const auto mix = [&](int a, int b) { return static_cast<uint8_t>((a * (8 - eighths) + b * eighths) / 8); };
  return {mix(under.r, over.r), mix(under.g, over.g), mix(under.b, over.b)};
}

}  // namespace

OverlayMap::OverlayMap(Overlay overlay, Size size)
    : overlay_(overlay),
      size_(size),
      entries_(overlay == Overlay::kNone ? 0 : size_t(size.width) * size_t(size.height)) {}

void OverlayMap::add_triangle(const WatchedTriangle& triangle, std::optional<size_t> caller) {
  using Outcome = WatchedTriangle::Outcome;
  switch (overlay_) {
    case Overlay::kNone:
    case Overlay::kClipWindow: return;
    case Overlay::kWireframe:
      for (size_t i = 0; i < 3; ++i)
        for_each_pixel_on(triangle.position(i), triangle.position((i + 1) % 3), bounds(),
                          [&](int x, int y) { at(x, y) = kMarked; });
      return;
    case Overlay::kHighlight:
      return triangle.for_each_pixel(bounds(), [&](Pixel pixel) { at(pixel.x, pixel.y) = kMarked; });
    case Overlay::kOverdraw:
      return triangle.for_each_pixel(bounds(), [&](Pixel pixel) {
        uint8_t& entry = at(pixel.x, pixel.y);
        entry = std::min<uint8_t>(entry + 1, kHeat.size());
      });
    case Overlay::kMipLevel:
      return triangle.for_each_outcome(bounds(), [&](Pixel pixel, Outcome outcome) {
        if (outcome.fate == Outcome::Fate::kWritten) at(pixel.x, pixel.y) = entry_for_side(outcome.texture_side);
      });
    case Overlay::kCaller:
      return triangle.for_each_outcome(bounds(), [&](Pixel pixel, Outcome outcome) {
        if (outcome.fate == Outcome::Fate::kWritten) at(pixel.x, pixel.y) = caller ? *caller % kCallerColors + 1 : 0;
      });
    case Overlay::kDepthTest:
      return triangle.for_each_outcome(bounds(), [&](Pixel pixel, Outcome outcome) {
        uint8_t& entry = at(pixel.x, pixel.y);
        if (outcome.fate == Outcome::Fate::kRejectedBeforeDepth || entry == kDepthPassed) return;
        entry = outcome.fate == Outcome::Fate::kRejectedByDepth ? kDepthFailed : kDepthPassed;
      });
  }
}

void OverlayMap::add_area(const Rect& area) {
  const Rect inside = area & bounds();
  for (int y = inside.top; overlay_ == Overlay::kHighlight && y < inside.bottom; ++y) {
    for (int x = inside.left; x < inside.right; ++x) at(x, y) = kMarked;
  }
}

void OverlayMap::set_clip_window(const Rect& clip) {
  const Rect within_rim{clip.left + 1, clip.top + 1, clip.right - 1, clip.bottom - 1};
  for (int y = 0; overlay_ == Overlay::kClipWindow && y < size_.height; ++y) {
    for (int x = 0; x < size_.width; ++x) at(x, y) = within_rim.contains(x, y) ? 0 : clip.contains(x, y) ? 1 : 2;
  }
}

void OverlayMap::paint(Picture& picture) const {
  if (overlay_ == Overlay::kNone || picture.size != size_) return;
  std::vector<LegendEntry> entries = legend(overlay_);
  while (overlay_ == Overlay::kCaller && entries.size() < kCallerColors)
    entries.push_back({caller_color(entries.size())});
  const bool keeps_rest = overlay_ == Overlay::kWireframe || overlay_ == Overlay::kClipWindow;
  const int strength = overlay_ == Overlay::kWireframe || overlay_ == Overlay::kOverdraw ? 8
                       : overlay_ == Overlay::kHighlight                                 ? 4
                                                                                         : 6;
  for (size_t i = 0; i < entries_.size(); ++i) {
    Rgb& pixel = picture.pixels[i];
    pixel =
        entries_[i] > 0 ? mixed(pixel, entries[entries_[i] - 1].color, strength) : mixed(pixel, {}, keeps_rest ? 0 : 5);
  }
}

// Each hue is a golden angle from the one before, and every fifth colour the shade changes.
Rgb caller_color(size_t number) {
  number %= kCallerColors;
  const double hue = std::fmod(0.55 + double(number) / std::numbers::phi, 1), least = number / 5 % 2 == 0 ? 40 : 130;
  const auto channel = [&](double at) {
    const double share = std::clamp(std::abs(std::fmod(6 * hue + at, 6) - 3) - 1, 0.0, 1.0);
    return static_cast<uint8_t>(least + (250 - least) * share);
  };
  return {channel(0), channel(4), channel(2)};
}

std::string explain(Overlay overlay, Api api) {
  return fmt::format(fmt::runtime(kOverlayNames[size_t(overlay)].explanation), explainer(api).vocabulary().clip_setter);
}

std::vector<LegendEntry> legend(Overlay overlay) {
  std::vector<LegendEntry> entries;
  switch (overlay) {
    case Overlay::kNone:
    case Overlay::kCaller: return {};
    case Overlay::kHighlight: return {{{255, 60, 220}, "covered"}};
    case Overlay::kWireframe: return {{{210, 255, 40}, "edge"}};
    case Overlay::kDepthTest: return {{{40, 210, 70}, "passed"}, {{235, 45, 45}, "failed"}};
    case Overlay::kClipWindow: return {{{255, 230, 40}, "its rim"}, {{110, 20, 30}, "outside"}};
    case Overlay::kOverdraw:
      for (const Rgb color : kHeat) entries.push_back({color, std::to_string(entries.size() + 1)});
      entries.back().label += "+";
      break;
    case Overlay::kMipLevel:
      for (const Rgb color : kHeat) entries.push_back({color, std::to_string(256 >> entries.size())});
  }
  return entries;
}

}  // namespace glidetrace
