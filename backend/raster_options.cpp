#include "backend/raster_options.h"

#include <algorithm>
#include <array>

#include "format/base/host.h"
#include "format/base/log.h"

namespace glidetrace {
namespace {

InstructionSet instructions_asked_for() {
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

}  // namespace

InstructionSet widest_allowed() {
  static const InstructionSet widest = instructions_asked_for();
  return widest;
}

int drawing_threads(const RasterOptions& options) {
  constexpr int kMostUsefulThreads = 15;  // the bands of 640x480
  return options.threads > 0 ? options.threads : std::min(usable_cores(), kMostUsefulThreads);
}

}  // namespace glidetrace
