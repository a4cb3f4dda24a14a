// Colours laid over a frame to show how it was drawn.
#pragma once

#include <string>

#include "backend/picture.h"
#include "backend/watcher.h"
#include "format/api/api.h"

namespace glidetrace {

enum class Overlay : uint8_t { kNone, kHighlight, kWireframe, kOverdraw, kDepthTest, kMipLevel, kClipWindow, kCaller };

struct OverlayName {
  std::string_view word;  // on the command line
  const char* title;
  const char* explanation;  // see explain()
};

// By Overlay.
inline constexpr std::array<OverlayName, 8> kOverlayNames{{
    {"none", "No overlay", "The buffer as it is"},
    {"highlight", "Highlight draw", "The pixels that the selected draw covers"},
    {"wireframe", "Wireframe", "The edges of its triangles"},
    {"overdraw", "Overdraw", "How many of the frame's triangles have covered each pixel so far"},
    {"depth-test", "Depth pass and fail", "Where its pixels passed the depth test, and where they failed"},
    {"mip-level", "Mip level", "The size of the texture level that each of its written pixels took"},
    {"clip-window", "Clip window", "What {} leaves out"},
    {"caller", "Colour by caller", "Which of the title's code drew the last triangle that was written to each pixel"},
}};

std::string explain(Overlay overlay, Api api);

struct LegendEntry {
  Rgb color;
  std::string label;
};

class OverlayMap {
 public:
  OverlayMap() = default;
  OverlayMap(Overlay overlay, Size size);

  // `caller` is its number in RecordedFrame::callers.
  void add_triangle(const WatchedTriangle& triangle, std::optional<size_t> caller);
  // For a clear, or an LFB write.
  void add_area(const Rect& area);
  void set_clip_window(const Rect& clip);

  Overlay overlay() const { return overlay_; }
  Size size() const { return size_; }
  // Of the entry that a pixel has, counted from 1; 0 for none.
  uint8_t entry(int x, int y) const { return entries_[size_t(y) * size_t(size_.width) + size_t(x)]; }
  void paint(Picture& picture) const;

 private:
  uint8_t& at(int x, int y) { return entries_[size_t(y) * size_t(size_.width) + size_t(x)]; }
  Rect bounds() const { return {0, 0, size_.width, size_.height}; }

  Overlay overlay_ = Overlay::kNone;
  Size size_;
  std::vector<uint8_t> entries_;
};

// That of the callers is as long as the frame's list of them, and so is not here.
std::vector<LegendEntry> legend(Overlay overlay);
Rgb caller_color(size_t number);

}  // namespace glidetrace
