// Calls Glide from known lines, which it prints, and ends as its argument says. Each port builds it, with DWARF and a
// linker map.
#include <glide.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <string_view>
#include <thread>

namespace {

struct Point {
  float x, y;
};

constexpr std::array<Point, 4> kSquare{{{10, 10}, {30, 10}, {10, 30}, {30, 30}}};

// Storing the line after the call also keeps that from becoming a jump.
int upper_line, lower_line, scene_line, inlined_line;

[[gnu::always_inline]] inline void clear_screen() { grBufferClear(0xFF, 0, 0), inlined_line = __LINE__; }

}  // namespace

extern "C" {

[[gnu::noinline]] void draw_upper() { grDrawTriangle(&kSquare[0], &kSquare[1], &kSquare[2]), upper_line = __LINE__; }
[[gnu::noinline]] void draw_lower() { grDrawTriangle(&kSquare[1], &kSquare[3], &kSquare[2]), lower_line = __LINE__; }

// Every third triangle is the upper one.
[[gnu::noinline]] void draw_scene(int triangles) {
  clear_screen();
  for (int i = 0; i < triangles; ++i) (i % 3 == 0 ? draw_upper : draw_lower)(), scene_line = __LINE__;
  grBufferSwap(0);
}
}

int main(int argc, char** argv) {
  const std::string_view habit = argc > 1 ? argv[1] : "";
  grGlideInit();
  grSstSelect(0);
  grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
  grVertexLayout(GR_PARAM_XY, 0, GR_PARAM_ENABLE);
  draw_scene(2);
  std::this_thread::sleep_for(std::chrono::milliseconds(50));
  if (habit == "thread") std::thread([] { draw_scene(1); }).join();
  draw_scene(habit == "busy" ? 60000 : 3);
  std::printf("%d %d %d %d", upper_line, lower_line, scene_line, inlined_line);
  std::fflush(stdout);
  if (habit == "crash") std::raise(SIGSEGV);
  grGlideShutdown();
  if (habit == "late-crash") std::raise(SIGABRT);
  return habit == "fail" ? 3 : 0;
}
