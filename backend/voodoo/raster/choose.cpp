#include "backend/voodoo/raster/choose.h"

#include <algorithm>

#include "backend/voodoo/raster/fast/fast_rasterizer.h"
#include "backend/voodoo/raster/reference_rasterizer.h"
#include "format/base/host.h"

namespace glidetrace {

std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options) {
  constexpr int kMostUsefulThreads = 15;  // the bands of 640x480
  if (!options.draws) return nullptr;
  const std::vector<Kernel> kernels = available_kernels();
  if (options.reference || kernels.empty()) return std::make_unique<ReferenceRasterizer>();
  return std::make_unique<FastRasterizer>(
      kernels.front(), options.threads > 0 ? options.threads : std::min(usable_cores(), kMostUsefulThreads));
}

}  // namespace glidetrace
