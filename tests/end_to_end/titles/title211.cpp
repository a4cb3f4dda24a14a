// A title for Glide 2.11, which has no header here.
#include "scene.h"

extern "C" {
void grGlideInit();
void grGlideShutdown();
int grSstOpen(int resolution, int refresh, int format, int origin, int smoothing, int colors);
void grDitherMode(int mode);
void grBufferClear(uint32_t color, uint8_t alpha, uint16_t depth);
void grBufferSwap(int interval);
void grLfbBegin();
void grLfbEnd();
const volatile uint16_t* grLfbGetReadPtr(int buffer);
volatile uint16_t* grLfbGetWritePtr(int buffer);
void grLfbBypassMode(int mode);
void grLfbWriteMode(int mode);
void grLfbOrigin(int origin);
}

namespace title {
namespace {

constexpr int k640x480 = 7, kBack = 1, kLowerLeft = 1, k1555 = 2, kRow = 1024;

// Each frame is blue, with red at 5,6 and green at 7,471.
const Scene kKeepsPointer("keeps_pointer", [] {
  grGlideInit();
  require(grSstOpen(k640x480, 0, 0, 0, 0, 2) != 0, "the board opens");
  grDitherMode(0);
  grLfbBypassMode(1);
  grLfbBegin();
  volatile uint16_t* lfb = grLfbGetWritePtr(kBack);
  grLfbEnd();
  for (int frame = 0; frame < 3; ++frame) {
    grBufferClear(0x0000FF, 0, 0);
    grLfbBegin();
    grLfbOrigin(0);
    grLfbWriteMode(0);
    lfb[6 * kRow + 5] = 0xF800;
    require(grLfbGetReadPtr(kBack)[6 * kRow + 5] == 0xF800, "a write is read back");
    grLfbOrigin(kLowerLeft);
    grLfbWriteMode(k1555);
    lfb[8 * kRow + 7] = 0x83E0;
    grLfbEnd();
    grBufferSwap(0);
  }
  grGlideShutdown();
});

}  // namespace
}  // namespace title
