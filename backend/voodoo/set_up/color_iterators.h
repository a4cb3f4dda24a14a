// The chip's red, green and blue iterators keep their values from one triangle to the next. That shows when a
// triangle uses them and the driver has sent none: under grAlphaControlsITRGBLighting, if grColorCombine names no
// iterated colour.
#pragma once

#include <array>

#include "backend/voodoo/set_up/corner.h"

namespace glidetrace {

class ColorIterators {
 public:
  // For a triangle that brings its colours.
  void load(const Corner& a, const Corner& b, const Corner& c) {
    loaded_ = {sample(a), sample(b), sample(c)};
    drift_ = {};
  }

  // For one that brings none. Each such triangle still moves the start values to the centre of its first pixel.
  void skip(float first_x, float first_y);

  // The same for one that uses them: gives it the colours that the iterators then produce.
  std::array<Corner, 3> reuse(std::array<Corner, 3> triangle);

 private:
  struct Sample {
    std::array<float, 4> color;
    float x;
    float y;
  };

  static Sample sample(const Corner& corner) {
    return {
        {corner.values[kRed], corner.values[kGreen], corner.values[kBlue], corner.values[kAlpha]}, corner.x, corner.y};
  }

  std::array<Sample, 3> loaded_{};
  std::array<float, 2> drift_{};  // in pixels
};

}  // namespace glidetrace
