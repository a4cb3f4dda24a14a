// The kinds of pointer that only Glide 2 takes. Debian has no header for it on 64 bits, so its types are stated here.
#include <array>
#include <cstdlib>

#include "scene.h"

struct GrVertex {
  float x, y, z, r, g, b, ooz, a, oow;
  std::array<float, 6> tmus;
};

extern "C" {
void grGlideInit();
void grGlideGetVersion(uint8_t* version);
int grSstQueryHardware(uint8_t* hardware);
void grSstVidMode(int board, const uint32_t* timing);
int grSstWinOpen(uintptr_t window, int resolution, int refresh, int format, int origin, int colors, int auxes);
void guColorCombineFunction(int function);
void grDrawPolygon(int count, const int* indices, const GrVertex* vertices);
void grDrawPolygonVertexList(int count, const GrVertex* vertices);
void grSstPerfStats(uint8_t* stats);
void grTriStats(uint32_t* processed, uint32_t* drawn);
uint32_t guTexAllocateMemory(int tmu, uint8_t levels, int width, int height, int format, int mode, int small, int large,
                             int aspect, int clamp_s, int clamp_t, int minify, int magnify, float bias, int blend);
void guTexDownloadMipMap(uint32_t id, const uint8_t* texels, const uint8_t* ncc);
void guTexDownloadMipMapLevel(uint32_t id, int lod, const uint8_t** texels);
const int* guTexGetMipMapInfo(uint32_t id);
uint16_t* guTexCreateColorMipMap();
int guEncodeRLE16(uint32_t* runs, const uint16_t* pixels, uint32_t width, uint32_t height);
void ConvertAndDownloadRle(int tmu, uint32_t address, int lod, int large, int aspect, int format, uint32_t levels,
                           const uint8_t* bitmap, long rows, uint32_t u0, uint32_t v0, uint32_t width, uint32_t height,
                           uint32_t texture_width, uint32_t texture_height, const uint8_t* colors);
void grBufferSwap(int interval);
}

namespace title {
namespace {

constexpr int k640x480 = 7, kIteratedRgb = 2, kLod4 = 6, kLod2 = 7, kSquare = 3, kYiq = 1, kRgb565 = 10,
              kBothLevels = 3;

void draw() {
  guColorCombineFunction(kIteratedRgb);
  const std::array<GrVertex, 3> red = {{{0, 0, 0, 255}, {20, 0, 0, 255}, {0, 20, 0, 255}}};
  grDrawPolygonVertexList(3, guarded_copy(red)->data());
  grDrawPolygon(3, guarded_copy(std::array{2, 0, 1})->data(), guarded_copy(red)->data());
}

void download() {
  const auto allocate = [](int format) {
    return guTexAllocateMemory(0, kBothLevels, 4, 4, format, 0, kLod2, kLod4, kSquare, 0, 0, 0, 0, 0, 0);
  };
  guTexDownloadMipMap(allocate(kYiq), guarded(20), guarded(112));
  const uint32_t id = allocate(kRgb565);
  guTexDownloadMipMap(id, guarded(40), stale());
  const uint8_t* level = guarded(32);
  const uint8_t** cursor = guarded_copy(level);
  guTexDownloadMipMapLevel(id, kLod4, cursor);
  require(*cursor == level + 32, "the cursor moves past the level");
  require(guTexGetMipMapInfo(id)[2] == 4, "the mipmap is 4 wide");
  const std::array<uint8_t, 12> bitmap = {0, 0, 0, 0, 3, 3, 0xE2, 1, 0xE0, 2, 3, 0xE0};
  ConvertAndDownloadRle(0, 1024, kLod2, kLod2, kSquare, kRgb565, kBothLevels, guarded_copy(bitmap)->data(), 2, 0, 0, 2,
                        2, 2, 2, guarded(512));
}

const Scene kPointers("pointers", [] {
  grGlideInit();
  grGlideGetVersion(guarded(80));
  require(grSstQueryHardware(guarded(148)) != 0, "there is a board");
  grSstVidMode(0, guarded_copy(std::array<uint32_t, 8>{96, 704, 2, 523, 38, 25, 640, 480})->data());
  require(grSstWinOpen(0, k640x480, 0, 0, 0, 2, 1) != 0, "the window opens");
  draw();
  grBufferSwap(0);
  download();
  grSstPerfStats(guarded(20));
  grTriStats(guarded_copy(0U), guarded_copy(0U));
  std::free(guTexCreateColorMipMap());
  guEncodeRLE16(guarded_copy(std::array{0U, 0U})->data(), guarded_copy(std::array<uint16_t, 4>{5, 5, 5, 9})->data(), 2,
                2);
  draw();
  grBufferSwap(0);
});

const Scene kUnusedFields("unused_fields", [] {
  grGlideInit();
  require(grSstWinOpen(0, k640x480, 0, 0, 0, 2, 1) != 0, "the window opens");
  guColorCombineFunction(kIteratedRgb);
  std::array<GrVertex, 3> red = {{{0, 0, 0, 255}, {20, 0, 0, 255}, {0, 20, 0, 255}}};
  red[0].tmus.fill(static_cast<float>(number()));
  grDrawPolygonVertexList(3, red.data());
  grBufferSwap(0);
});

}  // namespace
}  // namespace title
