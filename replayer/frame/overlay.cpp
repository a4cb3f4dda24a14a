#include "replayer/frame/overlay.h"

#include "backend/voodoo/pixel/pixel.h"
#include "replayer/frame/lines.h"

namespace glidetrace {
namespace {

constexpr uint8_t kMarked = 1, kDepthPassed = 1, kDepthFailed = 2;
// From cold to hot.
constexpr std::array<Rgb, kLevels> kHeat{{{40, 60, 190},
                                          {30, 140, 230},
                                          {30, 200, 190},
                                          {70, 205, 70},
                                          {210, 225, 50},
                                          {250, 170, 40},
                                          {235, 70, 40},
                                          {220, 60, 200},
                                          {255, 255, 255}}};

// A light map on another TMU rarely has levels.
std::optional<int> tmu_for_mip_level(const Pipeline& p) {
  std::optional<int> chosen;
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    if (p.tmus[tmu].samples && (!chosen || p.tmus[tmu].lod_max > p.tmus[tmu].lod_min)) chosen = tmu;
  }
  return chosen;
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

void OverlayMap::add_triangle(TriangleTap& tap, const Corners& corners) {
  const Pipeline& p = tap.pipeline();
  if (overlay_ == Overlay::kNone || overlay_ == Overlay::kClipWindow) return;
  if (overlay_ == Overlay::kWireframe) {
    for (size_t i = 0; i < corners.size(); ++i) {
      for_each_pixel_on(screen_position(p, corners[i]), screen_position(p, corners[(i + 1) % 3]), bounds(),
                        [&](int x, int y) { at(x, y) = kMarked; });
    }
    return;
  }
  Triangle triangle;
  std::array<TexturePlanes, kMaxTmus> planes;
  if (!set_up_triangle(p, corners[0], corners[1], corners[2], triangle, planes)) return;
  const bool shades = overlay_ == Overlay::kDepthTest || overlay_ == Overlay::kMipLevel;
  const Target target = shades ? tap.settled_target() : Target();
  const std::optional<int> tmu = tmu_for_mip_level(p);
  const Rect area = triangle.bounds & bounds();
  for (int y = area.top; y < area.bottom; ++y) {
    for (int x = area.left; x < area.right; ++x) {
      if (!triangle.covers(x, y)) continue;
      uint8_t& entry = at(x, y);
      if (!shades) {
        entry = overlay_ == Overlay::kOverdraw ? std::min<uint8_t>(entry + 1, kHeat.size()) : kMarked;
        continue;
      }
      const PixelStory story =
          shade_triangle_pixel(p, tap.tmus(), triangle, x, y, {target.color->row(y)[x], target.aux->row(y)[x]});
      if (overlay_ == Overlay::kMipLevel) {
        if (story.verdict == Verdict::kWritten) entry = tmu ? static_cast<uint8_t>(story.tmus[*tmu].level + 1) : 0;
      } else if (story.verdict != Verdict::kStippled && entry != kDepthPassed) {
        entry = story.verdict == Verdict::kDepthFailed ? kDepthFailed : kDepthPassed;
      }
    }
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
  const std::vector<LegendEntry> entries = legend(overlay_);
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

std::vector<LegendEntry> legend(Overlay overlay) {
  std::vector<LegendEntry> entries;
  switch (overlay) {
    case Overlay::kNone: return {};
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
