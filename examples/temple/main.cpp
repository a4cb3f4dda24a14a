// An ordinary Glide 3 program, which knows nothing of glidetrace. Usage: temple [FRAMES]
#include <glide.h>

#include <cstdio>
#include <cstdlib>

#include "overlay.h"
#include "scene.h"

int main(int argc, char** argv) {
  const int frames = argc > 1 ? std::atoi(argv[1]) : 120;
  if (frames <= 0) {
    std::fputs("usage: temple [FRAMES]\n", stderr);
    return 2;
  }
  grGlideInit();
  grSstSelect(0);
  const GrContext_t context =
      grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
  FxI32 tmus = 0;
  grGet(GR_NUM_TMU, sizeof tmus, &tmus);
  if (context == 0 || tmus < 2) {
    std::fputs("temple: this needs a board with two TMUs, at 640x480\n", stderr);
    grGlideShutdown();
    return 1;
  }
  const temple::Scene scene;
  for (int frame = 0; frame < frames; ++frame) {
    scene.draw(static_cast<float>(frame) / 30);
    temple::draw_overlay(frame);
    grBufferSwap(2);
  }
  grSstWinClose(context);
  grGlideShutdown();
  return 0;
}
