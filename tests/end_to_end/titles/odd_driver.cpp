// A driver such as wrappers are: it lacks most entry points, calls its own exports, and offers more than can be
// recorded. It prints what it is asked to do, and crashes in the call that CRASH_IN names.
#include <glide.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

void note(std::string_view name) {
  std::printf("driver: %s\n", name.data());
  std::fflush(stdout);
  const char* fatal = std::getenv("CRASH_IN");
  if (fatal != nullptr && name == fatal) std::raise(SIGSEGV);
}

void chroma_range_mode(FxU32 /*mode*/) { note("grChromaRangeModeExt"); }
void other_extension(FxU32 /*value*/) { note("another extension"); }

}  // namespace

#define EXPORT extern "C" [[gnu::visibility("default")]]

EXPORT void grFlush() { note("grFlush"); }

EXPORT void grBufferSwap(FxU32 /*interval*/) {
  grFlush();
  note("grBufferSwap");
}

EXPORT void grDrawTriangle(const void* /*a*/, const void* /*b*/, const void* /*c*/) { note("grDrawTriangle"); }

EXPORT GrContext_t grSstWinOpen(FxU32 /*window*/, GrScreenResolution_t /*resolution*/, GrScreenRefresh_t /*refresh*/,
                                GrColorFormat_t /*format*/, GrOriginLocation_t /*origin*/, int /*colors*/,
                                int /*auxes*/) {
  note("grSstWinOpen");
  return 1;
}

EXPORT FxU32 grGet(FxU32 selector, FxU32 size, FxI32* value) {
  *value = selector == GR_MAX_TEXTURE_SIZE ? 2048 : selector == GR_NUM_TMU ? 3 : 16 << 20;
  return size;
}

EXPORT const char* grGetString(FxU32 name) {
  return name == GR_EXTENSION ? "CHROMARANGE SURFACE PIXEXT COMMAND_TRANSPORT" : name == GR_HARDWARE ? "Odd" : "9.9";
}

EXPORT GrProc grGetProcAddress(char* name) {
  const std::string_view asked = name;
  if (asked.starts_with("grTex")) return nullptr;
  const auto proc = asked == "grChromaRangeModeExt" ? chroma_range_mode : other_extension;
  return reinterpret_cast<GrProc>(reinterpret_cast<void (*)()>(proc));
}
