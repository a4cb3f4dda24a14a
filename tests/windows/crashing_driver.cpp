// A Glide 3 driver that has two functions, and crashes in one.
#include <cstdint>

#include "format/glide/structs.h"

extern "C" [[gnu::dllexport]] uintptr_t GLIDE_CALL grSstWinOpen(uintptr_t /*window*/, int /*resolution*/,
                                                                int /*refresh*/, int /*format*/, int /*origin*/,
                                                                int /*colors*/, int /*auxes*/) {
  return 1;
}

extern "C" [[gnu::dllexport]] void GLIDE_CALL grBufferSwap(int /*interval*/) { __builtin_trap(); }
