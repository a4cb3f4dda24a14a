#pragma once

namespace glidetrace {

constexpr int kMaxThreads = 64;

// Every choice draws the same pixels.
struct RasterOptions {
  bool reference = false;
  int threads = 0;  // 0 for one on each core
  bool draws = true;
  bool only_for_textures = false;  // a Gpu that cannot draw to those need not draw
};

// For following the state and downloads alone.
constexpr RasterOptions kNoDrawing{.draws = false};
// For that, where texels may have been drawn.
constexpr RasterOptions kDrawingForTextures{.only_for_textures = true};

}  // namespace glidetrace
