// The vector form of the pixel pipeline, compiled once for each instruction set.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "backend/raster_options.h"
#include "backend/voodoo/raster/fast/draw_state.h"

namespace glidetrace {

constexpr int kBandHeight = 32;
constexpr size_t kMostAtOnce = 16;  // triangles that a kernel sets up

// Jobs, in order, within one band of the screen.
struct BandWork {
  const TriangleJob* jobs;
  std::span<const uint16_t> order;
  int top;
  int bottom;
};

// For the work of a set-up, since a title's stack may be too small for it.
struct alignas(kCacheLine) SetUpRoom {
  std::array<std::byte, 12 * kKibibyte> bytes;
};

struct Kernel {
  std::string_view name;
  InstructionSet instructions;
  size_t lanes;
  void (*draw)(const BandWork& work, PixelCounts& counts);
  decltype(&set_up_triangle) set_up;
  // For at most `lanes` triangles, if depth is not wide. Those that can cover a pixel go to the start of `jobs` and of
  // `planes`, and their number is returned.
  size_t (*set_up_several)(const Pipeline& p, std::span<const Corner> corners, std::span<TriangleJob> jobs,
                           std::span<TexturePlanes> planes, SetUpRoom& room);
};

// Those that this processor can run, the fastest first. There may be none.
std::vector<Kernel> available_kernels();

}  // namespace glidetrace
