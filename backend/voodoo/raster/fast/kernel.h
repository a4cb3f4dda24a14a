// The vector form of the pixel pipeline, compiled once for each instruction set.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "backend/raster_options.h"
#include "backend/voodoo/raster/fast/draw_state.h"

namespace glidetrace {

constexpr int kBandHeight = 32;
constexpr size_t kMostJobs = 1024;
constexpr size_t kMostAtOnce = 16;  // triangles that a kernel sets up

// The first and the last band of the screen that a job touches.
struct BandReach {
  uint16_t first;
  uint16_t last;
};

// For the work of a set-up, since a title's stack may be too small for it.
struct alignas(kCacheLine) SetUpRoom {
  std::array<std::byte, 16 * kKibibyte> bytes;
};

struct Kernel {
  std::string_view name;
  InstructionSet instructions;
  size_t lanes;
  // Those of the jobs that touch the band. There is memory for kMostJobs reaches.
  void (*draw)(const TriangleJob* jobs, std::span<const BandReach> reaches, size_t band, PixelCounts& counts);
  decltype(&set_up_triangle) set_up;
  // For at most `lanes` triangles, if a vertex has four words or more. Those that can cover a pixel go to the start of
  // `jobs` and of `planes`, and their number is returned.
  size_t (*set_up_several)(const Pipeline& p, const Triangles& triangles, std::span<TriangleJob> jobs,
                           std::span<TexturePlanes> planes, SetUpRoom& room);
};

// Those that this processor can run, the fastest first. There may be none.
std::vector<Kernel> available_kernels();

}  // namespace glidetrace
