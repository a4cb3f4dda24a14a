#pragma once

#include <memory>
#include <string_view>

#include "backend/raster_options.h"
#include "backend/voodoo/raster/rasterizer.h"

namespace glidetrace {

// "AVX2": the widest that the processor has and GLIDETRACE_ISA allows.
std::string_view instructions_in_use(const RasterOptions& options);

// Null for kNoDrawing.
std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options);

}  // namespace glidetrace
