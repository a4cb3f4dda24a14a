// A Glide 3 title of four frames. Each has eight tiles in a row: tile N is a triangle with its corner at 40 N, 0.
// Words on the command line change it: from frame 2 on, unless they are about how it talks to Glide.
#include <glide.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>
#include <vector>

namespace {

struct TileVertex {
  float x, y;
  std::array<float, 200> gap;
  float r, g, b;
};

void draw_tile(float left, float top, float green) {
  const TileVertex a{left, top, {}, 255, green, 0};
  const TileVertex b{left + 32, top, {}, 255, green, 0};
  const TileVertex c{left, top + 32, {}, 255, green, 0};
  grDrawTriangle(&a, &b, &c);
}

void shade_from(GrCombineLocal_t source) {
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, source, GR_COMBINE_OTHER_NONE, FXFALSE);
}

// Spoils the state, and then gets it back.
void save_and_restore_state() {
  FxI32 size = 0;
  grGet(GR_GLIDE_STATE_SIZE, sizeof size, &size);
  std::vector<std::byte> state(static_cast<size_t>(size));
  grGlideGetState(state.data());
  shade_from(GR_COMBINE_LOCAL_CONSTANT);
  grGlideSetState(state.data());
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  const auto has = [&](std::string_view word) { return std::ranges::count(words, word) > 0; };
  grGlideInit();
  grSstSelect(0);
  const GrContext_t context = grSstWinOpen(0, has("large") ? GR_RESOLUTION_640x480 : GR_RESOLUTION_320x240,
                                           GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
  grVertexLayout(GR_PARAM_XY, 0, GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_RGB, offsetof(TileVertex, r), GR_PARAM_ENABLE);
  grDitherMode(GR_DITHER_DISABLE);
  shade_from(GR_COMBINE_LOCAL_ITERATED);
  if (has("depth")) grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER);
  if (has("depth")) grDepthBufferFunction(GR_CMP_ALWAYS);
  if (has("depth")) grDepthMask(FXTRUE);
  FxI32 tmus = 0;
  if (has("asks")) grGet(GR_NUM_TMU, sizeof tmus, &tmus);
  if (has("alpha")) grColorMask(FXTRUE, FXTRUE);
  if (has("front")) grRenderBuffer(GR_BUFFER_FRONTBUFFER);
  for (int frame = 0; frame < (has("short") ? 3 : 4); ++frame) {
    const bool changed = frame >= 2;
    grBufferClear(0x0000FF, 0x40, 0x1234);
    if (has("saved")) save_and_restore_state();
    for (int i = 0; has("crowded") && i < (has("very") ? 5000 : 1000); ++i)
      draw_tile(static_cast<float>(i % 280), 150, 0);
    if (changed && has("hidden")) draw_tile(80, 0, 255);  // Tile 2 covers it.
    for (int tile = 0; tile < 8; ++tile) {
      if (changed && has("culled")) grCullMode(tile == 5 ? GR_CULL_POSITIVE : GR_CULL_DISABLE);
      draw_tile(40.0F * static_cast<float>(tile), changed && has("moved") && tile == 3 ? 5 : 0,
                32.0F * static_cast<float>(frame));
    }
    if (changed && has("extra")) draw_tile(0, 100, 0);
    for (int i = 0; has("crowded") && i < 300; ++i) draw_tile(static_cast<float>(i % 280), 200, 0);
    if (!has("front")) grBufferSwap(1);
  }
  grSstWinClose(context);
  grGlideShutdown();
  return 0;
}
