// A Glide 3 driver that has two functions. One tells the precision of the x87, and the other crashes.
#include <cstdint>
#include <cstdio>

#include "format/glide/structs.h"

extern "C" [[gnu::dllexport]] uintptr_t GLIDE_CALL grSstWinOpen(uintptr_t /*window*/, int /*resolution*/,
                                                                int /*refresh*/, int /*format*/, int /*origin*/,
                                                                int /*colors*/, int /*auxes*/) {
  constexpr uint16_t kPrecisionBits = 0x300;
  uint16_t mode = 0;
  asm volatile("fnstcw %0" : "=m"(mode));
  std::fputs((mode & kPrecisionBits) == kPrecisionBits ? "full precision\n" : "less precision\n", stderr);
  std::fflush(stderr);
  return 1;
}

extern "C" [[gnu::dllexport]] void GLIDE_CALL grBufferSwap(int /*interval*/) { __builtin_trap(); }
