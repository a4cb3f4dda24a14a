// What scenes are made of. Most are a grid of cells, each with a state and shapes of its own that come from `rng`.
#pragma once

#include <array>
#include <initializer_list>

#include "tests/conformance/client/client.h"

namespace title {

// The reference frames depend on every number that is drawn from it, and on their order. C++ does not fix the order of
// a call's arguments, so only one of them may draw.
extern Random rng;

// A scene that seeds `rng` from its name, draws one frame, and saves what it reads back of that as read_back.565.
Scene still(const char* name, void (*paint)(), GrColorFormat_t format = GR_COLORFORMAT_ARGB,
            GrOriginLocation_t origin = GR_ORIGIN_UPPER_LEFT);

constexpr int kCellSide = 80;

struct Cell {
  int index, x, y;
};

// In rows from the origin.
inline constexpr auto kCells = [] {
  constexpr int kColumns = kWidth / kCellSide, kRows = kHeight / kCellSide;
  std::array<Cell, size_t{kColumns} * kRows> cells{};
  for (int i = 0; i < kColumns * kRows; ++i) cells[i] = {i, i % kColumns * kCellSide, i / kColumns * kCellSide};
  return cells;
}();

// With a random colour, depth and alpha.
Vertex vertex_at(float x, float y);
Vertex anywhere(Cell cell, float margin = 2);

// Corners are numbered clockwise from the top left.
constexpr bool is_right(int corner) { return corner == 1 || corner == 2; }
constexpr bool is_bottom(int corner) { return corner >= 2; }

// Nearly all of a cell: each corner is up to `jitter` pixels further in.
struct Quad {
  explicit Quad(Cell cell, float jitter = 3);

  // Gives texture coordinates from (start, start) over `span`. The bottom edge is at the distance `near`, and the top
  // one `far` times as distant.
  Quad& map(float start = 0, float span = 256, float far = 1, float near = 1);
  void draw() const;

  std::array<Vertex, 4> v;
};

// Shades every cell, so that blending and rejected pixels show.
void backdrop();

GrCombineFunction_t random_combine_function();

// Fog with random tables and passes, each cell from one of `sources`.
void fog_cells(std::initializer_list<GrFogMode_t> sources);

}  // namespace title
