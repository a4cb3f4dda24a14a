/* Scenes for playing on other libraries. The first argument names one. */
#include <gl/device.h>
#include <gl/gl.h>
#include <stdio.h>
#include <string.h>

static void open_rgb_window(void) {
  prefsize(64, 48);
  winopen("*/ a name that must not reach C");
  RGBmode();
  doublebuffer();
  gconfig();
}

static void square(float x, float y) {
  const float corners[4][2] = {{x, y}, {x + 8, y}, {x + 8, y + 8}, {x, y + 8}};
  bgnpolygon();
  for (int i = 0; i < 4; ++i) v2f(corners[i]);
  endpolygon();
}

/* Each of three frames has a rectangle, an object with two squares, and a mesh of four triangles. */
static void tiles(void) {
  open_rgb_window();
  makeobj(1);
  cpack(0xFF00FF00);
  square(20, 4);
  cpack(0xFFFF0000);
  square(32, 4);
  closeobj();
  for (int frame = 0; frame < 3; ++frame) {
    czclear(0xFF202020, getgdesc(GD_ZMAX));
    zbuffer(TRUE);
    RGBcolor(255, 0, 0);
    rectfi(frame, 4, frame + 8, 12);
    callobj(1);
    RGBcolor(255, 255, 0);
    bgntmesh();
    for (short i = 0; i < 6; ++i) v2s((short[]){(short)(4 + i / 2 * 16), (short)(20 + i % 2 * 16)});
    endtmesh();
    swapbuffers();
  }
}

/* Two windows with indices and an overlay. It leaves modes on that would spoil a careless read, and depends on them. */
static void layers(void) {
  unsigned int pixels[4] = {1, 2, 3, 4};
  prefposition(100, 131, 100, 131);
  const int first = winopen("first");
  prefposition(120, 159, 110, 149);
  const int second = winopen("second");
  doublebuffer();
  overlay(2);
  gconfig();
  mapcolor(20, 10, 20, 30);
  pixmode(PM_TTOB, 1);
  readsource(SRC_ZBUFFER);
  for (int frame = 0; frame < 2; ++frame) {
    winset(first);
    color(RED);
    clear();
    winset(second);
    drawmode(NORMALDRAW);
    color(20);
    clear();
    lrectwrite(30, 30, 31, 31, pixels);
    drawmode(OVERDRAW);
    mapcolor(1, 250, 128, 0);
    color(1);
    rectfi(2, 2, 9 + frame, 9);
    drawmode(NORMALDRAW);
    swapbuffers();
    drawmode(OVERDRAW);
  }
}

static void lit_surface(void) {
  static const double knots[] = {0, 0, 1, 1};
  /* With gaps, and with s running fastest. */
  static const double points[2][2][4] = {{{40, 24, 0, 99}, {60, 24, 0, 99}}, {{40, 44, 0, 99}, {56, 40, 0, 99}}};
  lmdef(DEFMATERIAL, 1, 0, (float[]){EMISSION, 0.2f, 0.9f, 0.4f, LMNULL});
  lmdef(DEFLMODEL, 1, 0, NULL);
  lmbind(MATERIAL, 1);
  lmbind(LMODEL, 1);
  bgnsurface();
  nurbssurface(4, knots, 4, knots, sizeof points[0][0], sizeof points[0], &points[0][0][0], 2, 2, N_XYZ);
  endsurface();
  lmbind(MATERIAL, 0);
}

static void textured_square(void) {
  static const unsigned int image[4] = {0xFF0000FF, 0xFF00FF00, 0xFFFF0000, 0xFFFFFFFF};
  texdef2d(1, 4, 2, 2, image, 0, (float[]){TX_MINFILTER, TX_POINT, TX_MAGFILTER, TX_POINT, TX_NULL});
  tevdef(1, 0, (float[]){TV_MODULATE, TV_NULL});
  texbind(TX_TEXTURE_0, 1);
  tevbind(TV_ENV0, 1);
  c3i((int[]){255, 255, 255});
  bgnqstrip();
  for (int i = 0; i < 4; ++i) {
    t2d((double[]){i >> 1, i & 1});
    v3d((double[]){2 + 12 * (i >> 1), 2 + 12 * (i & 1), 0});
  }
  endqstrip();
  texbind(TX_TEXTURE_0, 0);
}

/* Arguments of every shape, in each of two frames. */
static void shapes(void) {
  static Matrix identity = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
  unsigned short stripes[16];
  unsigned int pixels[5][8];
  short names[8];
  for (int i = 0; i < 16; ++i) stripes[i] = i % 2 ? 0xFF00 : 0x0FF0;
  for (unsigned i = 0; i < 40; ++i) pixels[i / 8][i % 8] = 0xFF000000 + i * 0x060504;
  open_rgb_window();
  defpattern(1, 16, stripes);
  mmode(MVIEWING);
  ortho2(-0.5f, 63.5f, -0.5f, 47.5f);
  for (int frame = 0; frame < 2; ++frame) {
    cpack(0xFF402000);
    clear();
    loadmatrix(identity);
    translate((float)frame, 0, 0);
    rotate(20, 'z');
    lit_surface();
    textured_square();
    c3s((short[]){255, 128, 0});
    setpattern(1);
    polf2s(3, (Scoord[][2]){{16, 2}, {36, 2}, {26, 20}});
    setpattern(0);
    gselect(names, 8);
    circf(20, 20, 15);
    endselect(names);
    cmov2i(2, 30);
    charstr("\"*/\\");
    pixmode(PM_STRIDE, 8);
    lrectwrite(50, 2, 55, 6, &pixels[0][0]);
    swapbuffers();
  }
}

static void red_square(int count, int x) {
  printf("called with %d argument\n", count);
  cpack(0xFF0000FF);
  square((float)x, 4);
}

static void called_back(void) {
  open_rgb_window();
  makeobj(1);
  callfunc(red_square, 1, 8);
  cpack(0xFF00FF00);
  square(12, 4);
  closeobj();
  czclear(0, 0);
  callobj(1);
  unsigned int pixel = 0;
  lrectread(15, 8, 15, 8, &pixel);
  printf("on top: %08x\n", pixel);
  swapbuffers();
}

static int paint(int value) {
  color(GREEN);
  clear();
  rectfi(0, 0, 0, 0);
  color(RED);
  rectfi(90, 50, 99, 59);
  return value + 100;
}

/* It leaves the window to the library, and prints what it is told. */
static void asking(void) {
  int size[3] = {0, 0, 77};
  short value = 0;
  const int id = winopen("asking");
  getsize(&size[1], &size[0]);
  const int event = qread(&value);
  const int choice = dopup(defpup("Menu %t|Paint %f", paint));
  printf("window %d, %dx%d, %d; event %d, %d; choice %d; %d\n", id, size[1], size[0], size[2], event, value, choice,
         getgdesc(-5));
}

int main(int count, char** words) {
  const char* scene = count > 1 ? words[1] : "";
  if (strcmp(scene, "tiles") == 0) tiles();
  if (strcmp(scene, "layers") == 0) layers();
  if (strcmp(scene, "shapes") == 0) shapes();
  if (strcmp(scene, "called-back") == 0) called_back();
  if (strcmp(scene, "asking") == 0) asking();
  gexit();
  return 0;
}
