// A Glide 3 driver that has one function, and crashes in it.
#include "format/glide/structs.h"

extern "C" [[gnu::dllexport]] void GLIDE_CALL grBufferSwap(int /*interval*/) { __builtin_trap(); }
