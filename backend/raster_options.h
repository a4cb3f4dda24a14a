#pragma once

#include <cstdint>
#include <string_view>

namespace glidetrace {

constexpr int kMaxThreads = 64;

// Every choice draws the same pixels.
struct RasterOptions {
  bool reference = false;
  int threads = 0;  // 0 for one on each core
  bool draws = true;
  bool only_for_textures = false;  // a Gpu that cannot draw to those need not draw
};

// With the caller's.
int drawing_threads(const RasterOptions& options);

// From the narrowest on. NEON counts as SSE4.
enum class InstructionSet : uint8_t { kScalar, kSse4, kAvx2, kAvx512 };

// With all that Highway compiles a kernel of that set for.
InstructionSet widest_of_processor();
// The same, unless GLIDETRACE_ISA asks for less.
InstructionSet widest_allowed();
// "AVX2": the widest that the processor has and GLIDETRACE_ISA allows.
std::string_view instructions_in_use(const RasterOptions& options);

// What a Gpu does about calls that draw, on its way to a later frame. All else it does as ever.
enum class Effort : uint8_t {
  kDraw,   // and it takes every pixel that it has to be right
  kSkim,   // it leaves out what it likes, and notes which pixels are in doubt for that
  kProbe,  // it only finds out whether drawing would end those doubts, and its pixels are of no further use
};

// For following the state and downloads alone.
constexpr RasterOptions kNoDrawing{.draws = false};
// For that, where texels may have been drawn.
constexpr RasterOptions kDrawingForTextures{.only_for_textures = true};

}  // namespace glidetrace
