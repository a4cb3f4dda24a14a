/* A brass model of a solar system, in IRIS GL. `orrery N` ends after N frames, and draws the same ones every time. */
#include <gl/device.h>
#include <gl/gl.h>
#include <stdio.h>
#include <stdlib.h>

#include "model.h"

enum { kWidth = 640, kHeight = 480 };
enum { kToggleOrbits = 1, kToggleNames, kTogglePause, kQuit }; /* in the order of the menu */
enum { kInk = 1, kPaper };                                     /* of the overlay */

static struct {
  int day;
  Angle azimuth, elevation;
  Boolean shows_orbits, shows_names, is_paused, has_quit;
} state = {.elevation = 270, .shows_orbits = TRUE, .shows_names = TRUE};

static void open_window(void) {
  prefsize(kWidth, kHeight);
  winopen("orrery");
  RGBmode();
  doublebuffer();
  overlay(2);
  gconfig();
  mmode(MVIEWING);
  zbuffer(TRUE);
  subpixel(TRUE);
  const Device devices[] = {ESCKEY, WINQUIT, KEYBD, RIGHTMOUSE};
  for (size_t i = 0; i < sizeof devices / sizeof *devices; ++i) qdevice(devices[i]);
}

static void load_identity(void) {
  Matrix identity = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  loadmatrix(identity);
}

static void use_pixels(void) {
  ortho2(-0.5f, kWidth - 0.5f, -0.5f, kHeight - 0.5f);
  load_identity();
}

/* It stays in its own planes, whatever is drawn below it. */
static void draw_legend(void) {
  use_pixels();
  zbuffer(FALSE);
  drawmode(OVERDRAW);
  mapcolor(kInk, 240, 205, 120);
  mapcolor(kPaper, 18, 16, 30);
  color(0);
  clear();
  color(kPaper);
  sboxfi(8, 8, kWidth - 9, 30);
  color(kInk);
  sboxi(8, 8, kWidth - 9, 30);
  cmov2i(18, 15);
  charstr("Arrows: turn   Space: pause   Right button: menu   Esc: quit");
  drawmode(NORMALDRAW);
}

static void draw_sky(void) {
  use_pixels();
  zbuffer(FALSE);
  bgnpolygon();
  cpack(0xFF50281E);
  v2i((int[]){-1, -1});
  v2i((int[]){kWidth, -1});
  cpack(0xFF140604);
  v2i((int[]){kWidth, kHeight});
  v2i((int[]){-1, kHeight});
  endpolygon();

  unsigned int seed = 1;
  bgnpoint();
  for (int i = 0; i < 200; ++i) {
    seed = seed * 1664525 + 1013904223;
    cpack(0xFF606060 + (seed >> 25) * 0x010101);
    v2i((int[]){(int)(seed >> 4) % kWidth, (int)(seed >> 14) % kHeight});
  }
  endpoint();
}

static void draw_frame(void) {
  char date[32];
  snprintf(date, sizeof date, "Day %d", state.day);
  draw_sky();
  cpack(0xFFFFFFFF);
  cmov2i(12, kHeight - 22);
  charstr(date);

  perspective(400, (float)kWidth / kHeight, 4, 40);
  translate(0, 0, -17.5f);
  rotate(state.elevation, 'x');
  rotate(state.azimuth, 'y');
  translate(0, -0.7f, 0);
  zbuffer(TRUE);
  zclear();
  turn_model(state.day);
  draw_model(state.shows_orbits);

  cpack(0xFFFFFFFF);
  for (int i = 0; i < kPlanetCount && state.shows_names; ++i) {
    float place[3];
    locate_planet(i, state.day, place);
    cmov(place[0], place[1], place[2]);
    charstr(planet_name(i));
  }
  swapbuffers();
}

static void obey(int command) {
  state.shows_orbits ^= command == kToggleOrbits;
  state.shows_names ^= command == kToggleNames;
  state.is_paused ^= command == kTogglePause;
  state.has_quit |= command == kQuit;
}

static void read_input(int menu) {
  while (qtest()) {
    short value = 0;
    const int device = qread(&value);
    if (device == ESCKEY || device == WINQUIT) obey(kQuit);
    if (device == KEYBD)
      obey(value == 'o' ? kToggleOrbits : value == 'n' ? kToggleNames : value == ' ' ? kTogglePause : 0);
    if (device == RIGHTMOUSE && value != 0) obey(dopup(menu));
  }
  state.azimuth = (Angle)((state.azimuth + 15 * (getbutton(RIGHTARROWKEY) - getbutton(LEFTARROWKEY))) % 3600);
  if (getbutton(UPARROWKEY) && state.elevation < 850) state.elevation += 10;
  if (getbutton(DOWNARROWKEY) && state.elevation > 50) state.elevation -= 10;
}

int main(int count, char** arguments) {
  const int frames = count > 1 ? atoi(arguments[1]) : -1;
  open_window();
  define_model();
  const int menu = defpup("Orrery %t|Orbits|Names|Pause|Quit");
  draw_legend();
  for (int frame = 0; frame != frames && !state.has_quit; frame += frames > 0) {
    draw_frame();
    read_input(menu);
    state.day += !state.is_paused;
  }
  gexit();
  return 0;
}
