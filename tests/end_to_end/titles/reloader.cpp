// Loads Glide at run time, shows a red frame, unloads it, and does the same in green.
#include <dlfcn.h>

#include "glide3.h"

#define GLIDE(name) reinterpret_cast<decltype(&(name))>(dlsym(library, #name))

namespace title {
namespace {

const Scene kReloads("reloads", [] {
  for (const GrColor_t color : {kRed, kGreen}) {
    auto* library = dlopen("libglide3x.so", RTLD_NOW);
    require(library != nullptr, "Glide loads");
    GLIDE(grGlideInit)();
    GLIDE(grSstWinOpen)(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
    GLIDE(grBufferClear)(color, 0, 0);
    GLIDE(grBufferSwap)(0);
    if (number() != 0) GLIDE(grGlideShutdown)();
    dlclose(library);
  }
});

}  // namespace
}  // namespace title
