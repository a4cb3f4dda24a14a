// Glide gets triangles after projection. This undoes it, for a camera that sees 90 degrees across, since a title's own
// field of view is unknown.
#pragma once

#include "backend/voodoo/set_up/triangle.h"
#include "format/glide/video_modes.h"

namespace glidetrace {

// From whichever iterator the state fills with something like 1/w.
inline float distance_of(const Pipeline& p, const Corner& corner) {
  if (p.iterates_w) return 1 / corner.values[kW];
  for (int tmu = p.tmu_count - 1; tmu >= 0; --tmu) {
    if (p.tmus[tmu].samples) return 1 / corner.values[w_iterator(tmu)];
  }
  if (p.depth != DepthSource::kZ) return 1;
  const bool nearer_is_greater = p.depth_test == Compare::kGreater || p.depth_test == Compare::kGreaterEqual;
  return 65536 / (nearer_is_greater ? corner.values[kZ] + 1 : 65536 - corner.values[kZ]);
}

struct ScreenPosition {
  float x = 0;
  float y = 0;  // from the top
};

inline ScreenPosition screen_position(const Pipeline& p, const Corner& corner) {
  const auto pixels = [](float coordinate) { return static_cast<float>(to_subpixels(coordinate)) / 16; };
  return {pixels(corner.x), p.upside_down ? static_cast<float>(p.screen_height) - pixels(corner.y) : pixels(corner.y)};
}

// x runs right, y up, and z toward the viewer.
inline std::array<float, 3> eye_position(const Pipeline& p, Size screen, const Corner& corner) {
  const float half_width = static_cast<float>(screen.width) / 2;
  const float w = distance_of(p, corner);
  const auto [x, y] = screen_position(p, corner);
  return {(x - half_width) / half_width * w, (static_cast<float>(screen.height) / 2 - y) / half_width * w, -w};
}

}  // namespace glidetrace
