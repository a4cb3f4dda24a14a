// The structures that cross Glide's C ABI.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "format/glide/constants.h"
#include "format/glide/ncc_table.h"

#if defined(_WIN32) && !defined(_WIN64)
#define GLIDE_CALL __stdcall
#else
#define GLIDE_CALL
#endif

namespace glidetrace {

struct GrTexInfo {
  std::array<uint32_t, 4> shape;  // small LOD, large LOD, aspect ratio, format
  const std::byte* data;
};

struct GrLfbInfo {
  int32_t size;
  std::byte* pointer;
  uint32_t stride;
  uint32_t mode;
  uint32_t origin;
};

// What a trace keeps of a GrLfbInfo.
struct LockAnswer {
  uint32_t stride;
  uint32_t mode;
  uint32_t origin;
};

struct Gu3dfHeader {
  uint32_t width;
  uint32_t height;
  std::array<uint32_t, 4> shape;
};

struct Gu3dfInfo {
  Gu3dfHeader header;
  std::array<std::byte, 4 * kPaletteSize> table;  // a palette or a GuNccTable
  std::byte* data;
  uint32_t bytes_required;
};

struct GrResolution {
  uint32_t resolution;
  uint32_t refresh;
  uint32_t color_buffers;
  uint32_t aux_buffers;
};
constexpr uint32_t kQueryAny = 0xFFFFFFFF;

// The start of what grSstVidMode takes.
struct VideoTiming {
  std::array<uint32_t, 6> sync_and_porches;
  uint32_t width;
  uint32_t height;
};

struct GrHwConfiguration {
  struct Tmu {
    int32_t revision;
    int32_t megabytes;
  };
  struct Board {
    int32_t type;
    int32_t fb_megabytes;
    int32_t fb_revision;
    int32_t tmu_count;
    int32_t sli;
    std::array<Tmu, 2> tmus;
  };
  int32_t board_count;
  std::array<Board, 4> boards;
};
static_assert(sizeof(GrHwConfiguration) == 148);

struct GrMipMapInfo {
  struct Head {
    int32_t board, valid, width, height;
    uint32_t aspect;
  };
  struct Tail {
    uint32_t format, mipmap_mode, magnify, minify, clamp_s, clamp_t;
    uint32_t lod_register, mode_register, lod_bias;
    uint32_t small_lod, large_lod, tmu, levels, base_address, lod_blend;
    GuNccTable ncc;
  };
  Head head;
  const std::byte* data;
  Tail tail;
};
static_assert(sizeof(GrMipMapInfo) == (sizeof(uintptr_t) == 8 ? 208 : 196));

constexpr size_t kGrStateSize = 312;
constexpr size_t kVersionSize = 80;
constexpr size_t kPerfStatsSize = 20;

}  // namespace glidetrace
