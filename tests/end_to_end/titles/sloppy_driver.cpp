// A driver with the liberties that wrappers take. It keeps one buffer of 565 for all, which it prints a pixel of at a
// swap; it never says a lock's origin or whether an unlock worked; and its saved states mean nothing to anybody.
#include <glide.h>

#include <array>
#include <cstdint>
#include <cstdio>

namespace {

constexpr size_t kWidth = 640, kHeight = 480;
std::array<uint16_t, kWidth * kHeight> pixels;

}  // namespace

#define EXPORT extern "C" [[gnu::visibility("default")]]

EXPORT GrContext_t grSstWinOpen(FxU32 /*window*/, GrScreenResolution_t /*resolution*/, GrScreenRefresh_t /*refresh*/,
                                GrColorFormat_t /*format*/, GrOriginLocation_t /*origin*/, int /*colors*/,
                                int /*auxes*/) {
  for (size_t i = 0; i < pixels.size(); ++i) pixels[i] = static_cast<uint16_t>(i / kWidth);
  return 1;
}

EXPORT FxBool grLfbLock(GrLock_t /*type*/, GrBuffer_t /*buffer*/, GrLfbWriteMode_t /*mode*/,
                        GrOriginLocation_t /*origin*/, FxBool /*pipeline*/, GrLfbInfo_t* info) {
  info->lfbPtr = pixels.data();
  info->strideInBytes = 2 * kWidth;
  info->writeMode = GR_LFBWRITEMODE_565;
  return FXTRUE;
}

EXPORT FxBool grLfbUnlock(GrLock_t /*type*/, GrBuffer_t /*buffer*/) { return FXFALSE; }

EXPORT void grBufferSwap(FxU32 /*interval*/) { std::printf("driver: %x\n", pixels[5 * kWidth + 5]); }

EXPORT FxU32 grGet(FxU32 selector, FxU32 size, FxI32* value) {
  *value = selector == GR_GAMMA_TABLE_ENTRIES ? 256 : selector == GR_GLIDE_VERTEXLAYOUT_SIZE ? 4 : 0;
  return size;
}

EXPORT void grGlideGetVertexLayout(void* /*layout*/) {}
EXPORT void grGlideSetVertexLayout(const void* /*layout*/) {}

// OpenGLide's size of the longest 16-bit mipmap.
EXPORT FxU32 grTexTextureMemRequired(FxU32 /*levels*/, GrTexInfo* /*info*/) { return 21848; }
