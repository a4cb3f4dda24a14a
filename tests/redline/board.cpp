#include "tests/redline/board.h"

#include <algorithm>
#include <array>
#include <cstdlib>

namespace glidetrace::redline {

OnABoard::OnABoard() {
  // It is never triggered, so nothing is recorded.
  setenv("GLIDETRACE_TRIGGER", "1", 1);
  setenv("GLIDETRACE_WINDOW", "0", 1);
  EXPECT_EQ(VL_OpenVerite(nullptr, &verite), VL_SUCCESS);
  V_SetDisplayType(verite, V_FULLSCREEN_APP);
  V_SetDisplayMode(verite, kWidth, kHeight, 16, 60);
  commands = V_CreateCmdBuffer(verite, 64, 8192);
  EXPECT_EQ(VL_CreateSurface(verite, &screen, V_SURFACE_PRIMARY | V_SURFACE_Z_BUFFER, 3, V_PIXFMT_565, kWidth, kHeight),
            VL_SUCCESS);
  VL_InstallDstBuffer(&commands, screen);
  clear(0);
}

OnABoard::~OnABoard() {
  V_RegisterErrorHandler(nullptr);
  VL_RegisterErrorHandler(nullptr);
  surfaces_.push_back(screen);
  for (v_surface* each : surfaces_) VL_DestroySurface(verite, each);
  V_DestroyCmdBuffer(commands);
  VL_CloseVerite(verite);
}

OnABoard::Row OnABoard::row(v_u32 x, v_u32 y, v_u32 count, v_surface* surface) {
  issue();
  const v_surface& own = surface != nullptr ? *surface : *screen;
  const size_t size = V_PIXEL_SIZE(own.pixel_fmt);
  Row packed(count), pixels(count);
  EXPECT_EQ(V_ReadBuffer(verite, own.buffer_group, surface != nullptr ? 0 : 1, x, y, count, 1, 0, packed.data()),
            V_SUCCESS);
  for (size_t i = 0; i < count; ++i)
    std::memcpy(&pixels[i], reinterpret_cast<const char*>(packed.data()) + i * size, size);
  return pixels;
}

size_t OnABoard::count(v_u32 color) {
  size_t total = 0;
  for (v_u32 y = 0; y < kHeight; ++y) total += size_t(std::ranges::count(row(0, y, kWidth), color));
  return total;
}

v_surface* OnABoard::surface(v_u32 format, v_u32 width, v_u32 height) {
  EXPECT_EQ(VL_CreateSurface(verite, &surfaces_.emplace_back(), 0, 1, format, width, height), VL_SUCCESS);
  return surfaces_.back();
}

void OnABoard::rectangle(double x, double y, double width, double height) {
  VL_Rectangle(&commands, V_FIFO_XY, fixed(width), fixed(height), std::array{fixed(x), fixed(y)}.data());
}

OnABoard::Row OnABoard::drawn_in_32_bits(v_u32 count, v_u32 before) {
  v_surface* target = surface(V_PIXFMT_8888, count, 1);
  VL_InstallDstBuffer(&commands, target);
  VL_FillBuffer(&commands, target, 0, 0, 0, count, 1, before);
  rectangle(0, 0, count, 1);
  return row(0, 0, count, target);
}

}  // namespace glidetrace::redline
