#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "program.h"

/* A copy that ends where readable memory does. */
static void* at_edge(const void* bytes, size_t size) {
  const size_t page = (size_t)sysconf(_SC_PAGESIZE);
  char* pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(pages + page, page, PROT_NONE);
  return bytes != NULL ? memcpy(pages + page - size, bytes, size) : pages + page - size;
}
#define AT_EDGE(type, ...) at_edge((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))
#define ROOM_AT_EDGE(size) at_edge(NULL, size)

static void exact_sizes(void) {
  bgnpoint(), v2s(AT_EDGE(short, 1, 2)), v3d(AT_EDGE(double, 1, 2, 0)), endpoint();
  splf2s(3, AT_EDGE(short, 0, 0, 9, 0, 0, 9), AT_EDGE(Colorindex, 1, 2, 3));
  lmdef(DEFMATERIAL, 1, 0, AT_EDGE(float, EMISSION, 0, 0, 0, ALPHA, 0, LMNULL));
  lmdef(DEFMATERIAL, 2, 2, AT_EDGE(float, ALPHA, 1));
  lmdef(DEFMATERIAL, 3, 0, NULL);
  texdef2d(1, 1, 5, 2, ROOM_AT_EDGE(2 * 8), 0, AT_EDGE(float, TX_NULL));
  fogvertex(FG_DEFINE, ROOM_AT_EDGE(4 * 4)), fogvertex(FG_OFF, ROOM_AT_EDGE(0));
  texgen(TX_S, TG_OFF, NULL);
  defpattern(1, 32, ROOM_AT_EDGE(128));
  defcursor(1, ROOM_AT_EDGE(32));
  cmov2i(0, 20), charstr(AT_EDGE(char, 'a', 0));
  rectwrite(0, 0, 2, 0, ROOM_AT_EDGE(3 * 2));
  makeobj(1), pixmode(PM_SIZE, 8), lrectwrite(0, 0, 4, 1, ROOM_AT_EDGE(2 * 8)), closeobj();
  readpixels(3, ROOM_AT_EDGE(3 * 2));
  getcpos(ROOM_AT_EDGE(2), ROOM_AT_EDGE(2));
  gversion(ROOM_AT_EDGE(12));
}

static void strides(void) {
  double points[2][3][4] = {{{2, 2, 0, -1}, {2, 9, 0, -1}}, {{9, 2, 0, -1}, {9, 9, 0, -1}}};
  double knots[] = {0, 0, 1, 1};
  unsigned int pixels[] = {9, 9, 9, 9, 9, 9};
  color(RED), bgnsurface();
  nurbssurface(4, knots, 4, knots, -(int)sizeof points[0], sizeof points[0][0], points[1][0], 2, 2, N_V3D);
  endsurface();
  pixmode(PM_STRIDE, 3);
  lrectread(4, 5, 5, 6, pixels);
  for (int i = 0; i < 6; ++i) printf("%u", pixels[i]);
}

static void widths(void) {
  long (*const volatile wide_getopenobj)(void) = (long (*)(void))(void (*)(void))getopenobj;
  void (*const volatile wide_color)(long) = (void (*)(long))(void (*)(void))color;
  long width = -1, height = -1, place[2] = {1, 0};
  int narrow[2] = {0, 7};
  float sine, cosine;
  getsize(&width, &height), getsize(&narrow[0], &narrow[0]);
  wide_color(0x7FFF0003);
  gl_sincos(-300, &sine, &cosine);
  printf("%ld %ld %d %ld %d %.3f %.3f ", width, height, narrow[1], wide_getopenobj(), getcolor(), sine, cosine);
  bgnpoint(), v2i(place), v2i((int[]){3, 0}), endpoint();
  print_colors(0, 4);
}

static void wrong_arguments(void) {
  Coord(*const corners)[3] = ROOM_AT_EDGE(36);
  for (int again = 0; again < 2; ++again) {
    loadmatrix(NULL), charstr(NULL), getmatrix(NULL), callfunc(NULL, 0), callfunc(abort, 99);
    bgnline(), v3f(NULL), endline();
    polf(-3, corners), poly(0x7FFFFFFF, corners);
    writepixels(4, NULL);
  }
  munmap(corners + 3, (size_t)sysconf(_SC_PAGESIZE));
  polfi(100000, (void*)corners);
  color(RED), pnt2i(0, 0);
  print_colors(0, 2);
}

static void crash(void) {
  color(RED), rectfi(0, 0, 9, 9);
  raise(SIGSEGV);
}

static void no_gexit(void) {
  color(RED), clear(), gflush();
  color(GREEN), rectfi(0, 0, 9, 9);
}

const Case kArgumentCases[] = {CASE(exact_sizes), CASE(strides),  CASE(widths), CASE(wrong_arguments),
                               CASE(crash),       CASE(no_gexit), {NULL, NULL}};
