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

// Highway could tell, but the ports have no libhwy to link, and loading it elsewhere spends 5 ms on measuring a timer.
InstructionSet widest_of_processor() {
  using enum InstructionSet;
#if defined(__x86_64__) || defined(__i386__)
  __builtin_cpu_init();
  const bool sse4 = __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.1") &&
                    __builtin_cpu_supports("sse4.2") && __builtin_cpu_supports("pclmul") &&
                    __builtin_cpu_supports("aes");
  const bool avx2 = sse4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                    __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("fma");  // With these comes F16C.
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  return avx512 ? kAvx512 : avx2 ? kAvx2 : sse4 ? kSse4 : kScalar;
#else
  return kSse4;
#endif
}

InstructionSet widest_allowed() {
  static const InstructionSet widest = std::min(instructions_asked_for(), widest_of_processor());
  return widest;
}

int drawing_threads(const RasterOptions& options) {
  constexpr int kMostUsefulThreads = 15;  // the bands of 640x480
  return options.threads > 0 ? options.threads : std::min(usable_cores(), kMostUsefulThreads);
}

}  // namespace glidetrace
