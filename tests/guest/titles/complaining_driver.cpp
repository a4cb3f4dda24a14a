// A driver that tells the title's error callback of a wrong board, and has a cancellation point in its swap.
#include <glide.h>
#include <pthread.h>

namespace {

GrErrorCallbackFnc_t error_callback = nullptr;

}  // namespace

extern "C" [[gnu::visibility("default")]] void grErrorSetCallback(GrErrorCallbackFnc_t callback) {
  error_callback = callback;
}

extern "C" [[gnu::visibility("default")]] void grSstSelect(int board) {
  if (board != 0) error_callback("there is no such board", FXTRUE);
}

extern "C" [[gnu::visibility("default")]] void grBufferSwap(FxU32 /*interval*/) { pthread_testcancel(); }

extern "C" [[gnu::visibility("default")]] void grVertexLayout(FxU32 /*parameter*/, FxI32 /*offset*/, FxU32 /*mode*/) {}
