#pragma once

#include <memory>

#include "backend/raster_options.h"
#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// Null for kNoDrawing.
std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options);

}  // namespace glidetrace
