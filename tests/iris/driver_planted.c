/* A libgl with bugs, for the scenes of driver_title.c. It hands its work to glidetrace's library, and the variable
   PLANTED names the bug. Most strike in frame 1. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <gl/gl.h>
#include <stdlib.h>
#include <string.h>

#define BENEATH(name) (__extension__(__typeof__(&name)) dlsym(RTLD_NEXT, #name))

static int frames_swapped, polygons_begun, mesh_vertices, is_in_mesh;

static int is_planted(const char* bug) {
  const char* planted = getenv("PLANTED");
  return planted != NULL && strcmp(planted, bug) == 0;
}

static int strikes(const char* bug) { return frames_swapped == 1 && is_planted(bug); }

void foreground(void) {
  Dl_info beneath;
  dladdr(dlsym(RTLD_NEXT, "winopen"), &beneath);
  setenv("GLIDETRACE_SERVE", beneath.dli_fname, 1);
}

/* Its windows have other numbers than the trace's. */
int winopen(const char* name) { return is_planted("no-window") ? -1 : BENEATH(winopen)(name) + 40; }
void winset(int id) { BENEATH(winset)(id - 40); }

void swapbuffers(void) {
  ++frames_swapped;
  polygons_begun = mesh_vertices = 0;
  BENEATH(swapbuffers)();
}

void rectfi(Icoord x1, Icoord y1, Icoord x2, Icoord y2) {
  if (strikes("crash")) abort();
  if (!strikes("drop")) BENEATH(rectfi)(x1, y1, x2, y2);
}

void bgnpolygon(void) {
  if (++polygons_begun == 2 && strikes("object")) BENEATH(cpack)(0xFFFF00FF);
  BENEATH(bgnpolygon)();
}

void bgntmesh(void) {
  is_in_mesh = 1;
  BENEATH(bgntmesh)();
}

void v2s(const short v[2]) {
  if (++mesh_vertices != 6 || !strikes("mesh")) BENEATH(v2s)(v);
}

void endtmesh(void) {
  is_in_mesh = 0;
  BENEATH(endtmesh)();
}

void mapcolor(Colorindex index, short red, short green, short blue) {
  BENEATH(mapcolor)(index, index == 20 && is_planted("map") ? 200 : red, green, blue);
}

int lrectread(Screencoord x1, Screencoord y1, Screencoord x2, Screencoord y2, unsigned int pixels[]) {
  if (is_in_mesh) abort();
  return BENEATH(lrectread)(x1, y1, x2, y2, pixels);
}

/* None of these may reach a library that plays a trace. */
void callobj(Object object) { exit(object); }
void makeobj(Object object) { exit(object); }
int qread(short* value) { exit(*value); }
int dopup(int menu) { exit(menu); }
