// Triangle set-up: from three corners to edges and to the planes that the iterators walk.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/set_up/corner.h"

namespace glidetrace {

// A value at the centre of each pixel, counted from the top left pixel of a triangle's bounds.
template <class T>
struct Plane {
  T origin{};
  T dx{};
  T dy{};

  T at(int column, int row) const { return origin + static_cast<T>(column) * dx + static_cast<T>(row) * dy; }
};

using Plane32 = Plane<uint32_t>;  // 12 fraction bits, and wraps
// 32 fraction bits. Its values are 64-bit integers, held in doubles for the vector code: on and around the triangle
// every one is exact.
using Plane64 = Plane<double>;

// Side by side, to be set up together.
struct FourPlanes {
  std::array<uint32_t, 4> origin{};
  std::array<uint32_t, 4> dx{};
  std::array<uint32_t, 4> dy{};

  Plane32 operator[](size_t lane) const { return {origin[lane], dx[lane], dy[lane]}; }
};

struct TextureSteps {
  float s = 0;
  float t = 0;
  float w = 0;
};

struct TexturePlanes {
  Plane64 s;
  Plane64 t;
  Plane64 w;
  TextureSteps along_x;  // their dx and dy again, as the LOD is worked out from them
  TextureSteps along_y;
  // Where w is positive and the same all over, as in sprites: 1 / w, and the larger squared step. Otherwise 0.
  float only_reciprocal = 0;
  float only_step = 0;
};

enum class Shading : uint8_t { kFlat, kGrey, kAny };

struct Triangle {
  Rect bounds;       // on the screen, within the clip window
  FourPlanes edges;  // the first three; they are negative outside
  FourPlanes color;  // by Iterator
  Plane64 w;
  const TexturePlanes* tmus = nullptr;  // one for each TMU of the pipeline
  Plane32 z;
  Shading shading = Shading::kAny;       // as far as `color` is known to be simple
  std::array<uint32_t, 2> flat_color{};  // red above blue, and alpha above green
  Plane64 fog;
  Plane64 wide_z;  // in whole steps of a 24-bit buffer, of which `z` then has the top 16 bits

  bool covers(int x, int y) const {
    const auto inside = [&](size_t edge) { return int32_t(edges[edge].at(x - bounds.left, y - bounds.top)) >= 0; };
    return bounds.contains(x, y) && inside(0) && inside(1) && inside(2);
  }
};

// A window coordinate in the chip's 12.4 fixed point, which wraps.
inline int to_subpixels(float coordinate) {
  const float scaled = coordinate * 16;
  return scaled > -0x1p31F && scaled < 0x1p31F ? static_cast<int16_t>(static_cast<int32_t>(scaled)) : 0;
}

// Twice the area; positive for a clockwise turn when y runs down.
template <class Position>
float signed_area(const Position& a, const Position& b, const Position& c) {
  return (a.x - b.x) * (b.y - c.y) - (b.x - c.x) * (a.y - b.y);
}

// Returns false if the triangle can cover no pixel. Planes that the pipeline does not iterate are left as they were.
// Those of the TMUs go to the start of `tmus`, where the triangle will look for them.
bool set_up_triangle(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c, Triangle& triangle,
                     std::span<TexturePlanes> tmus);

}  // namespace glidetrace
