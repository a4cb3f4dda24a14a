#include "tests/conformance/habits/habit.h"

namespace title {

Scene habit(const char* name, void (*act)()) {
  const auto play = [act] {
    start();
    act();
    grGlideShutdown();
  };
  return {name, play};
}

void start() {
  open_window();
  grDitherMode(GR_DITHER_DISABLE);
  shade_iterated();
  for (int buffer = 0; buffer < 2; ++buffer) {
    grBufferClear(kBlue, 0, 0);
    grBufferSwap(0);
  }
}

void expect_565(int x, int y, uint16_t value) {
  say(std::to_string(x) + " " + std::to_string(y) + " " + std::to_string(value));
}

Vertex corner(float x, float y, GrColor_t rgb) {
  return {.x = x,
          .y = y,
          .r = float(rgb >> 16),
          .g = float(rgb >> 8 & 0xFF),
          .b = float(rgb & 0xFF),
          .a = 255,
          .oow = 1,
          .tmu0 = {x, y, 1}};
}

void triangle(float x, float y, GrColor_t rgb) {
  draw(corner(x, y, rgb), corner(x + 100, y, rgb), corner(x, y + 100, rgb));
}

void show_and_expect(GrColor_t rgb) {
  grBufferSwap(0);
  expect(20, 20, rgb);
}

}  // namespace title
