#pragma once

namespace glidetrace {

constexpr int kMaxThreads = 64;

// Every choice draws the same pixels.
struct RasterOptions {
  bool reference = false;
  int threads = 0;  // 0 for one on each core
  bool draws = true;
};

// For following the state and texture memory alone.
constexpr RasterOptions kNoDrawing{.draws = false};

}  // namespace glidetrace
