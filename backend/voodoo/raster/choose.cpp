#include "backend/voodoo/raster/choose.h"

#include "backend/voodoo/raster/fast/fast_rasterizer.h"
#include "backend/voodoo/raster/reference_rasterizer.h"

namespace glidetrace {
namespace {

std::optional<Kernel> chosen_kernel() {
  for (const Kernel& kernel : available_kernels()) {
    if (kernel.instructions <= widest_allowed()) return kernel;
  }
  return std::nullopt;
}

}  // namespace

std::string_view instructions_in_use(const RasterOptions& options) {
  const std::optional<Kernel> kernel = chosen_kernel();
  return kernel && !options.reference ? kernel->name : "scalar";
}

std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options) {
  if (!options.draws) return nullptr;
  const std::optional<Kernel> kernel = chosen_kernel();
  if (options.reference || !kernel) return std::make_unique<ReferenceRasterizer>();
  return std::make_unique<FastRasterizer>(*kernel, drawing_threads(options));
}

}  // namespace glidetrace
