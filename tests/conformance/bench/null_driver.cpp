// A Glide 3 library that draws nothing, so that capture can be timed alone. It has only what the workloads call, and
// what the recorder asks of a driver.
#include <algorithm>
#include <cstdint>

namespace {

// 3dfx's header is left out, so that an entry point need not name the arguments that it ignores.
constexpr uint32_t kMemoryFb = 0x0C, kMemoryTmu = 0x0D, kNumTmu = 0x13, kExtension = 0xA0;
constexpr int32_t kMemorySize = 4 << 20;

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

void grAlphaBlendFunction() {}
void grAlphaCombine() {}
void grBufferClear() {}
void grBufferSwap() {}
void grColorCombine() {}
void grDepthBufferFunction() {}
void grDepthBufferMode() {}
void grDepthMask() {}
void grDrawTriangle() {}
void grDrawVertexArray() {}
void grFinish() {}
void grFogColorValue() {}
void grFogMode() {}
void grFogTable() {}
void grGlideInit() {}
void grGlideShutdown() {}
void grSstSelect() {}
void grTexClampMode() {}
void grTexCombine() {}
void grTexDownloadMipMap() {}
void grTexDownloadMipMapLevel() {}
void grTexFilterMode() {}
void grTexLodBiasValue() {}
void grTexMipMapMode() {}
void grTexSource() {}
void grVertexLayout() {}

uintptr_t grSstWinOpen() { return 1; }
uint32_t grTexTextureMemRequired() { return 180000; }  // enough for every level of the largest texture
uint32_t grTexMinAddress() { return 0; }
uint32_t grTexMaxAddress() { return kMemorySize - 8; }
const char* grGetString(uint32_t selector) { return selector == kExtension ? " " : "null"; }

uint32_t grGet(uint32_t selector, uint32_t size, int32_t* values) {
  std::fill_n(values, size / sizeof *values, 0);
  switch (selector) {
    case kMemoryFb:
    case kMemoryTmu: *values = kMemorySize; break;
    case kNumTmu: *values = 2; break;
    default: *values = 1;
  }
  return size;
}
}
#pragma GCC visibility pop
