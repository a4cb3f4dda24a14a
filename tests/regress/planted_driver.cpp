// A Glide 3 driver with bugs, for the title in tiles.cpp. It hands its work to glidetrace's library, and the
// variable PLANTED names the bug. Most strike at tile 5 of frame 2.
#include <dlfcn.h>
#include <glide.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string_view>

namespace {

int frames_swapped = 0;
int tiles_drawn = 0;

bool is_planted(std::string_view bug) {
  const char* planted = std::getenv("PLANTED");
  return planted != nullptr && planted == bug;
}

#define BENEATH(name) reinterpret_cast<decltype(&name)>(dlsym(RTLD_NEXT, #name))

[[gnu::constructor]] void crash_if_planted_in_loading() {
  if (is_planted("load-crash")) std::raise(SIGSEGV);
}

}  // namespace

void grGlideInit() {
  Dl_info beneath{};
  dladdr(reinterpret_cast<const void*>(BENEATH(grGlideInit)), &beneath);
  setenv("GLIDETRACE_SERVE", beneath.dli_fname, 1);
  std::puts("a driver's banner");
  BENEATH(grGlideInit)();
}

void grGlideShutdown() {
  if (is_planted("late-crash")) std::abort();
  BENEATH(grGlideShutdown)();
}

GrContext_t grSstWinOpen(FxU32 window, GrScreenResolution_t resolution, GrScreenRefresh_t refresh,
                         GrColorFormat_t format, GrOriginLocation_t origin, int colors, int aux) {
  return is_planted("no-window") ? 0 : BENEATH(grSstWinOpen)(window, resolution, refresh, format, origin, colors, aux);
}

void grGlideSetState(const void* /*state*/) { std::abort(); }  // No state was saved here, so none is ours.

void grBufferClear(GrColor_t color, GrAlpha_t alpha, FxU32 depth) {
  BENEATH(grBufferClear)
  (is_planted("tint") ? color + 0x080000 : color, alpha, depth + (is_planted("deeper") && frames_swapped >= 2 ? 3 : 0));
}

void grBufferSwap(FxU32 interval) {
  ++frames_swapped;
  tiles_drawn = 0;
  BENEATH(grBufferSwap)(interval);
}

FxBool grLfbReadRegion(GrBuffer_t buffer, FxU32 x, FxU32 y, FxU32 width, FxU32 height, FxU32 stride, void* to) {
  if (buffer != GR_BUFFER_FRONTBUFFER || !is_planted("black-front"))
    return BENEATH(grLfbReadRegion)(buffer, x, y, width, height, stride, to);
  for (FxU32 row = 0; row < height; ++row) std::memset(static_cast<char*>(to) + row * stride, 0, 2 * width);
  return FXTRUE;
}

void grDrawTriangle(const void* a, const void* b, const void* c) {
  const int tile = tiles_drawn++;
  if (frames_swapped >= 2 && tile % 3 == 0 && is_planted("drop-many")) return;
  if (frames_swapped == 2 && tile == 0 && is_planted("drop-two")) return;
  if (frames_swapped == 2 && tile == 1005 && is_planted("drop-late")) return;
  if (frames_swapped == 2 && tile == 1005 && is_planted("stray")) {
    const std::array<std::array<float, 256>, 3> elsewhere{{{0, 100}, {32, 100}, {0, 132}}};
    BENEATH(grDrawTriangle)(elsewhere[0].data(), elsewhere[1].data(), elsewhere[2].data());
  }
  if (frames_swapped == 2 && tile == 5) {
    if (is_planted("drop") || is_planted("drop-two")) return;
    if (is_planted("crash")) std::raise(SIGSEGV);
    if (is_planted("exit")) std::exit(7);
    while (is_planted("hang")) pause();
  }
  BENEATH(grDrawTriangle)(a, b, c);
}
