/* A flight up a fjord, in RRedline. `fjord N` ends after N frames, and `fjord N windowed` shares the screen. */
#include <stdlib.h>

#include "scene.h"
#include "textures.h"

int main(int argc, char** argv) {
  const long frames = argc > 1 ? strtol(argv[1], NULL, 10) : 120;
  open_board(argc > 2 ? V_WINDOWED_APP : V_FULLSCREEN_APP);
  load_textures();
  for (int frame = 0; frame < frames; ++frame) {
    draw_scene(frame);
    show_frame();
  }
  free_textures();
  close_board();
  return 0;
}
