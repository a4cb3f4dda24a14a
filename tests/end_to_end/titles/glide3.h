// Glide 3 through 3dfx's own header, and the few things that every scene draws.
#pragma once

#include <glide.h>

#include <array>

#include "scene.h"

namespace title {

constexpr GrColor_t kRed = 0xFFFF0000, kGreen = 0xFF00FF00, kBlue = 0xFF0000FF;
constexpr uint16_t kRed565 = 0xF800, kGreen565 = 0x07E0, kBlue565 = 0x001F;

struct Vertex {
  float x, y;
  GrColor_t color;
};

// The back buffer starts blue.
inline GrContext_t start(GrScreenResolution_t resolution = GR_RESOLUTION_640x480, int color_buffers = 2) {
  grGlideInit();
  grSstSelect(0);
  const GrContext_t context =
      grSstWinOpen(0, resolution, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, color_buffers, 1);
  require(context != 0, "the window opens");
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_PARGB, offsetof(Vertex, color), GR_PARAM_ENABLE);
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  grDitherMode(GR_DITHER_DISABLE);
  grBufferClear(kBlue, 0, 0xFFFF);
  return context;
}

// It covers (x + 5, y + 5), and nothing 20 pixels from its corner.
inline std::array<Vertex, 3> corners(int x, int y, GrColor_t color) {
  const auto left = static_cast<float>(x);
  const auto top = static_cast<float>(y);
  return {{{left, top, color}, {left + 20, top, color}, {left, top + 20, color}}};
}

inline void triangle(int x, int y, GrColor_t color) {
  const std::array<Vertex, 3> v = corners(x, y, color);
  grDrawTriangle(v.data(), &v[1], &v[2]);
}

// Frame n is blue, with a red triangle in the n-th place of a grid that is 32 wide.
inline void numbered_frame(int n, int interval = 0) {
  grBufferClear(kBlue, 0, 0xFFFF);
  triangle(n % 32 * 20, n / 32 % 24 * 20, kRed);
  grBufferSwap(interval);
}

inline void numbered_frames(int first, int end) {
  for (int n = first; n < end; ++n) numbered_frame(n);
}

inline GrLfbInfo_t lock(GrLock_t type, GrBuffer_t buffer, GrOriginLocation_t origin = GR_ORIGIN_UPPER_LEFT,
                        GrLfbWriteMode_t mode = GR_LFBWRITEMODE_565, FxBool pipeline = FXFALSE) {
  GrLfbInfo_t info{.size = sizeof info};
  require(grLfbLock(type, buffer, mode, origin, pipeline, &info) != 0, "the lock is granted");
  return info;
}

inline volatile uint16_t& pixel(const GrLfbInfo_t& info, size_t x, size_t y) {
  return static_cast<volatile uint16_t*>(info.lfbPtr)[y * info.strideInBytes / 2 + x];
}

inline GrProc extension(std::string name) { return grGetProcAddress(name.data()); }

}  // namespace title
