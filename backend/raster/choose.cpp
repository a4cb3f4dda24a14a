#include "backend/raster/choose.h"

#include "backend/raster/reference_rasterizer.h"

namespace glidetrace {

std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& /*options*/) {
  return std::make_unique<ReferenceRasterizer>();
}

}  // namespace glidetrace
