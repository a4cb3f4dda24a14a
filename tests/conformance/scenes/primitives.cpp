// Which pixels triangles, lines and points cover, and how they are shaded.
#include <limits>

#include "tests/conformance/scenes/grid.h"

namespace title {
namespace {

// Flat fans that add up, so that a pixel shows if it is hit twice or never.
void fill_rules() {
  grDitherMode(GR_DITHER_DISABLE);
  blend(GR_BLEND_ONE, GR_BLEND_ONE);
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_CONSTANT, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  for (const Cell cell : kCells) {
    const float step = std::array{.5F, 1.F, 1 / 16.F}[cell.index % 3];
    const auto on_step = [step](Vertex v) {
      v.x = float(int(v.x / step)) * step;
      v.y = float(int(v.y / step)) * step;
      return v;
    };
    const Quad ring(cell, cell.index % 2 == 1 ? 12 : 0);
    const Vertex hub = on_step(anywhere(cell, 25));
    for (int i = 0; i < 4; ++i) {
      grConstantColorValue((rng.bits() & 0x404040) | 0x202020);
      draw(hub, on_step(ring.v[i]), on_step(ring.v[(i + 1) % 4]));
    }
    for (int sliver = 0; sliver < 4; ++sliver) {
      const Vertex a = anywhere(cell, 4);
      const Vertex b = anywhere(cell, 4);
      draw(a, b, vertex_at(b.x + rng.between(-1, 1), b.y + 1));
    }
  }
}
const Scene kFillRules = still("fill-rules", fill_rules);
const Scene kFillRulesLowerLeft = still("fill-rules-lower-left", fill_rules, GR_COLORFORMAT_ARGB, GR_ORIGIN_LOWER_LEFT);

std::array<Vertex, 3> three_anywhere(Cell cell, float margin) {
  return {anywhere(cell, margin), anywhere(cell, margin), anywhere(cell, margin)};
}

const Scene kGouraud = still("gouraud", [] {
  shade_iterated();
  for (const Cell cell : kCells) {
    grDitherMode(cell.index % 3);
    Quad(cell, 10).draw();
    const auto [a, b, c] = three_anywhere(cell, 2);
    draw(a, b, c);
  }
});

void clip_and_cull() {
  shade_iterated();
  grDitherMode(GR_DITHER_DISABLE);
  for (const Cell cell : kCells) {
    const int inset = rng.below(20);
    grClipWindow(cell.x + inset, cell.y + 3, cell.x + kCellSide - 3, cell.y + kCellSide - inset);
    grBufferClear(rng.bits(), 0, 0);
    grCullMode(cell.index % 3);
    for (int i = 0; i < 5; ++i) {
      const auto [a, b, c] = three_anywhere(cell, -30);
      draw(a, b, c);
    }
  }
}
const Scene kClipAndCull = still("clip-and-cull", clip_and_cull);
const Scene kClipAndCullLowerLeft =
    still("clip-and-cull-lower-left", clip_and_cull, GR_COLORFORMAT_BGRA, GR_ORIGIN_LOWER_LEFT);

const Scene kPointsAndLines = still("points-and-lines", [] {
  shade_iterated();
  for (const Cell cell : kCells) {
    for (int i = 0; i < 12; ++i) {
      const Vertex a = anywhere(cell);
      Vertex b = anywhere(cell);
      if (i == 0) b.x = a.x;
      if (i == 1) b.y = a.y;
      grDrawLine(&a, &b);
    }
    for (int i = 0; i < 60; ++i) {
      const Vertex point = anywhere(cell);
      grDrawPoint(&point);
    }
  }
});

const Scene kAntialiasing = still("antialiasing", [] {
  shade_iterated();
  blend_by_alpha();
  for (const Cell cell : kCells) {
    for (int i = 0; i < (cell.index % 3 == 0 ? 2 : 14); ++i) {
      std::array<Vertex, 3> v = three_anywhere(cell, 4);
      for (Vertex& each : v) {
        each.r = v[0].r;
        each.g = v[0].g;
        each.b = v[0].b;
        each.a = 255;
      }
      switch (cell.index % 3) {
        case 0: grAADrawTriangle(v.data(), &v[1], &v[2], FXTRUE, cell.index % 2, FXTRUE); break;
        case 1: draw_smooth_line(v[0], v[1]); break;
        default: draw_smooth_point(v[0]);
      }
    }
  }
});

// Titles leave rubbish in the fields that the state does not read.
const Scene kUnusedFields = still("unused-fields", [] {
  shade_iterated();
  for (const Cell cell : kCells) {
    Quad quad(cell, 10);
    const float rubbish = cell.index % 2 == 1 ? std::numeric_limits<float>::quiet_NaN() : 1e38F;
    for (Vertex& v : quad.v) {
      v.z = v.ooz = v.oow = rubbish;
      v.tmu0 = v.tmu1 = {rubbish, rubbish, rubbish};
    }
    quad.draw();
    draw(quad.v[0], quad.v[0], quad.v[2]);
  }
});

}  // namespace
}  // namespace title
