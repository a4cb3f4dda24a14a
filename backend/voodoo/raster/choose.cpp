#include "backend/voodoo/raster/choose.h"

#include <algorithm>

#include "backend/voodoo/raster/fast/fast_rasterizer.h"
#include "backend/voodoo/raster/reference_rasterizer.h"
#include "format/base/host.h"
#include "format/base/log.h"

namespace glidetrace {
namespace {

InstructionSet widest_allowed() {
  using enum InstructionSet;
  constexpr auto kNames = std::to_array<std::pair<std::string_view, InstructionSet>>(
      {{"avx512", kAvx512}, {"avx2", kAvx2}, {"sse4", kSse4}, {"neon", kSse4}, {"scalar", kScalar}});
  const std::string given = environment_variable("GLIDETRACE_ISA").value_or("avx512");
  for (const auto& [name, instructions] : kNames) {
    if (lower_case(trimmed(given)) == name) return instructions;
  }
  log::warn("GLIDETRACE_ISA is ignored: it takes avx512, avx2, sse4, neon or scalar, not '{}'", given);
  return kAvx512;
}

std::optional<Kernel> chosen_kernel() {
  static const InstructionSet widest = widest_allowed();
  for (const Kernel& kernel : available_kernels()) {
    if (kernel.instructions <= widest) return kernel;
  }
  return std::nullopt;
}

}  // namespace

std::string_view instructions_in_use(const RasterOptions& options) {
  const std::optional<Kernel> kernel = chosen_kernel();
  return kernel && !options.reference ? kernel->name : "scalar";
}

std::unique_ptr<Rasterizer> make_rasterizer(const RasterOptions& options) {
  constexpr int kMostUsefulThreads = 15;  // the bands of 640x480
  if (!options.draws) return nullptr;
  const std::optional<Kernel> kernel = chosen_kernel();
  if (options.reference || !kernel) return std::make_unique<ReferenceRasterizer>();
  return std::make_unique<FastRasterizer>(
      *kernel, options.threads > 0 ? options.threads : std::min(usable_cores(), kMostUsefulThreads));
}

}  // namespace glidetrace
