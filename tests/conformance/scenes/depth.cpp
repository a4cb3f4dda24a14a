// The Z and W buffers.
#include <vector>

#include "tests/conformance/scenes/grid.h"

namespace title {
namespace {

// Shows its top 11 bits, as red and green, in the lower half of the picture.
void show_depth_buffer() {
  constexpr int kHalf = kHeight / 2;
  std::vector<uint16_t> values(size_t{kWidth} * kHalf);
  finish();
  grLfbReadRegion(GR_BUFFER_AUXBUFFER, 0, kHalf, kWidth, kHalf, kWidth * 2, values.data());
  for (uint16_t& value : values) value &= 0xFFE0;
  grDitherMode(GR_DITHER_DISABLE);
  write_back_region(0, kHalf, GR_LFB_SRC_FMT_565, kWidth, kHalf, kWidth * 2, values.data());
}

void depth_layers(GrDepthBufferMode_t mode) {
  shade_iterated();
  grDepthBufferMode(mode);
  grDepthMask(FXTRUE);
  grBufferClear(0x203040, 0, 0x6000);
  for (const Cell cell : kCells) {
    for (int layer = 0; layer < 3; ++layer) {
      grDepthBufferFunction(layer == 0 ? GR_CMP_ALWAYS : cell.index % 8);
      grDepthMask(FxBool{layer != 1 || cell.index % 3 != 0});
      Quad quad(cell, 20);
      for (Vertex& v : quad.v) v.oow = 1 / rng.between(2, 200);
      quad.draw();
    }
  }
  show_depth_buffer();
}
const Scene kZBuffer = still("z-buffer", [] { depth_layers(GR_DEPTHBUFFER_ZBUFFER); });
const Scene kWBuffer = still("w-buffer", [] { depth_layers(GR_DEPTHBUFFER_WBUFFER); });

const Scene kDepthBias = still("depth-bias", [] {
  shade_iterated();
  for (const Cell cell : kCells) {
    grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
    grDepthMask(FXTRUE);
    grDepthBufferFunction(GR_CMP_ALWAYS);
    grDepthBiasLevel(0);
    Quad quad(cell);
    quad.draw();
    for (Vertex& v : quad.v) v.r = 250 - v.r;
    if (cell.index % 4 == 3) {
      grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER_COMPARE_TO_BIAS);
      grDepthBiasLevel(20000 + rng.below(12000));
    } else {
      grDepthBiasLevel(rng.pick({-900, -2, 0, 2, 900}));
    }
    grDepthBufferFunction(rng.pick({GR_CMP_LESS, GR_CMP_EQUAL, GR_CMP_GREATER, GR_CMP_GEQUAL}));
    quad.draw();
  }
  show_depth_buffer();
});

}  // namespace
}  // namespace title
