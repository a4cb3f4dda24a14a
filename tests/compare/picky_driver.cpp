// A Glide 3 driver whose bugs go by what is drawn, and not by when: it skips a triangle that starts at x = 13, and
// crashes on one that starts at x = 17 under a stipple pattern of 5. glidetrace's library does the rest.
#include <dlfcn.h>
#include <glide.h>

#include <cstdlib>

namespace {

FxU32 stipple = 0;

template <class Function>
Function* next_library(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

extern "C" void grGlideInit() {
  auto* const init = next_library<void()>("grGlideInit");
  Dl_info library{};
  dladdr(reinterpret_cast<const void*>(init), &library);
  setenv("GLIDETRACE_SERVE", library.dli_fname, 1);
  init();
}

extern "C" void grStipplePattern(FxU32 pattern) { stipple = pattern; }

extern "C" void grDrawTriangle(const void* a, const void* b, const void* c) {
  const float x = *static_cast<const float*>(a);
  if (x == 17 && stipple == 5) std::abort();
  if (x != 13) next_library<decltype(grDrawTriangle)>("grDrawTriangle")(a, b, c);
}
