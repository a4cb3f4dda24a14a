#include "tests/conformance/scenes/grid.h"

#include <fstream>
#include <string_view>
#include <vector>

namespace title {
namespace {

uint64_t seed_of(std::string_view name) {
  uint64_t seed = 1;
  for (const char letter : name) seed = seed * 131 + uint8_t(letter);
  return seed;
}

void save_front_buffer() {
  std::vector<char> bytes(sizeof(uint16_t) * kWidth * kHeight);
  finish();
  grSstOrigin(GR_ORIGIN_UPPER_LEFT);
  grLfbReadRegion(GR_BUFFER_FRONTBUFFER, 0, 0, kWidth, kHeight, kWidth * 2, bytes.data());
  std::ofstream file("read_back.565", std::ios::binary);
  require(file.write(bytes.data(), std::ssize(bytes)).flush().good(), "read_back.565 is written");
}

}  // namespace

Random rng(0);

Scene still(const char* name, void (*paint)(), GrColorFormat_t format, GrOriginLocation_t origin) {
  const auto play = [=] {
    rng = Random(seed_of(name));
    open_window(format, origin);
    grBufferClear(0, 0, 0);
    paint();
    grBufferSwap(0);
    save_front_buffer();
    grGlideShutdown();
  };
  return {name, play};
}

Vertex vertex_at(float x, float y) {
  return {.x = snap(x),
          .y = snap(y),
          .r = rng.between(16, 240),
          .g = rng.between(16, 240),
          .b = rng.between(16, 240),
          .ooz = rng.between(2000, 63000),
          .a = rng.between(16, 240),
          .oow = 1,
          .tmu0 = {0, 0, 1},
          .tmu1 = {0, 0, 1}};
}

Vertex anywhere(Cell cell, float margin) {
  const float x = cell.x + rng.between(margin, kCellSide - margin);
  const float y = cell.y + rng.between(margin, kCellSide - margin);
  return vertex_at(x, y);
}

Quad::Quad(Cell cell, float jitter) {
  for (int i = 0; i < 4; ++i) {
    const float dx = 1 + rng.between(0, jitter);
    const float dy = 1 + rng.between(0, jitter);
    v[i] = vertex_at(cell.x + (is_right(i) ? kCellSide - dx : dx), cell.y + (is_bottom(i) ? kCellSide - dy : dy));
  }
}

Quad& Quad::map(float start, float span, float far, float near) {
  for (int i = 0; i < 4; ++i) {
    const float oow = 1 / (is_bottom(i) ? near : far * near);
    const float s = start + (is_right(i) ? span : 0);
    const float t = start + (is_bottom(i) ? span : 0);
    v[i].oow = oow;
    v[i].tmu0 = {s * oow, t * oow, oow};
    v[i].tmu1 = {t * .5F * oow, s * .75F * oow, oow};
  }
  return *this;
}

void Quad::draw() const {
  title::draw(v[0], v[1], v[2]);
  title::draw(v[0], v[2], v[3]);
}

void backdrop() {
  shade_iterated();
  for (const Cell cell : kCells) Quad(cell, 0).draw();
}

// Modulating and blending count twice.
GrCombineFunction_t random_combine_function() {
  return rng.pick({GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FUNCTION_LOCAL_ALPHA, GR_COMBINE_FUNCTION_SCALE_OTHER,
                   GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FUNCTION_SCALE_OTHER_ADD_LOCAL,
                   GR_COMBINE_FUNCTION_SCALE_OTHER_ADD_LOCAL_ALPHA, GR_COMBINE_FUNCTION_SCALE_OTHER_MINUS_LOCAL,
                   GR_COMBINE_FUNCTION_BLEND, GR_COMBINE_FUNCTION_BLEND,
                   GR_COMBINE_FUNCTION_SCALE_OTHER_MINUS_LOCAL_ADD_LOCAL_ALPHA, GR_COMBINE_FUNCTION_BLEND_LOCAL,
                   GR_COMBINE_FUNCTION_SCALE_MINUS_LOCAL_ADD_LOCAL_ALPHA});
}

void fog_cells(std::initializer_list<GrFogMode_t> sources) {
  backdrop();
  for (const Cell cell : kCells) {
    std::array<GrFog_t, 64> table{};
    switch (cell.index % 3) {
      case 0: guFogGenerateExp(table.data(), rng.between(.005F, .05F)); break;
      case 1: guFogGenerateExp2(table.data(), rng.between(.005F, .02F)); break;
      default: guFogGenerateLinear(table.data(), 2.F, rng.between(300, 330));
    }
    grFogTable(table.data());
    grFogColorValue(rng.bits());
    const GrFogMode_t source = rng.pick(sources);
    const GrFogMode_t pass = rng.pick({0, 0, 0, GR_FOG_ADD2, GR_FOG_MULT2});
    grFogMode(source | pass);
    blend(GR_BLEND_ONE, pass == GR_FOG_MULT2 ? GR_BLEND_PREFOG_COLOR : GR_BLEND_ZERO);
    const float far = rng.between(4, 40);
    Quad(cell).map(0, 0, far, rng.between(2, 12)).draw();
  }
}

}  // namespace title
