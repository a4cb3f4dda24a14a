#pragma once

#include <memory>

#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

constexpr int kMaxThreads = 64;

// Every choice draws the same pixels.
struct RasterOptions {
  bool reference = false;
  int threads = 0;  // 0 for one on each core
};

std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options);

}  // namespace glidetrace
