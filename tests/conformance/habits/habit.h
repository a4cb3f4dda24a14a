// Things that shipped titles do to Glide 2, each cut down to a few calls.
#pragma once

#include "tests/conformance/client/client.h"

namespace title {

constexpr GrColor_t kBlack = 0, kWhite = 0xFFFFFF, kRed = 0xFF0000, kGreen = 0x00FF00, kBlue = 0x0000FF;

constexpr uint16_t rgb565(GrColor_t rgb) {
  return uint16_t((rgb >> 8 & 0xF800) | (rgb >> 5 & 0x7E0) | (rgb >> 3 & 0x1F));
}

// A scene that calls start(), acts, and shuts Glide down.
Scene habit(const char* name, void (*act)());

// Opens the window, with both colour buffers blue and no dither.
void start();

// Tells the test what the last picture has to show there, in a line "X Y VALUE".
void expect_565(int x, int y, uint16_t value);
inline void expect(int x, int y, GrColor_t rgb) { expect_565(x, y, rgb565(rgb)); }

Vertex corner(float x, float y, GrColor_t rgb);

// It covers (x + 20, y + 20).
void triangle(float x, float y, GrColor_t rgb);

// Shows the back buffer, which has to be of this colour at (20, 20).
void show_and_expect(GrColor_t rgb);

}  // namespace title
