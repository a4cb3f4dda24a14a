// A title for the Voodoo5. Each pointer that it gives is to memory that ends where the driver has to stop.
#include <fstream>

#include "glide3.h"

namespace title {
namespace {

// Debian's headers have none of these.
constexpr int kPixels8888 = 5, kTexels8888 = 0x12, kTextureBuffer = 6, kStencilMode = 7, kReplace = 2;

template <class Result = void, class... Arguments>
Result call(const char* name, Arguments... arguments) {
  const GrProc proc = extension(name);
  require(proc != nullptr, name);
  return reinterpret_cast<Result (*)(Arguments...)>(reinterpret_cast<void (*)()>(proc))(arguments...);
}

void open_in_32_bits() {
  grGlideInit();
  grSstSelect(0);
  require(call<GrContext_t>("grSstWinOpenExt", uintptr_t{0}, GR_RESOLUTION_640x480, GR_REFRESH_60Hz,
                            GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, kPixels8888, 2, 1) != 0,
          "the window opens");
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_PARGB, offsetof(Vertex, color), GR_PARAM_ENABLE);
}

void read_gamma_back() {
  const auto table = [] { return reinterpret_cast<FxU32*>(guarded(256 * sizeof(FxU32))); };
  FxU32* blue = table();
  call("grGetGammaTableExt", 1000, table(), table(), blue);
  require(blue[200] == 200, "the table is the identity");
}

void shade(GrCombineOther_t other) {
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_ONE, GR_COMBINE_LOCAL_CONSTANT, other, FXFALSE);
}

// 256x256 at address 0, so that s and t are x and y: 0x102030, with 0x405060 at 5,5 and 0x0A0B0C at 3,10.
void draw_texture() {
  call("grTextureBufferExt", GR_TMU0, 0, GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, kTexels8888,
       GR_MIPMAPLEVELMASK_BOTH);
  grRenderBuffer(kTextureBuffer);
  grBufferClear(0x102030, 0, 0);
  shade(GR_COMBINE_OTHER_ITERATED);
  triangle(0, 0, 0x405060);
  grRenderBuffer(GR_BUFFER_BACKBUFFER);
  call("grTexDownloadMipMapLevelPartialRowExt", GR_TMU0, 0, GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1,
       kTexels8888, GR_MIPMAPLEVELMASK_BOTH, guarded_copy(std::array<FxU32, 256>{1, 2, 3, 0x0A0B0C}), 10, 3, 3);
}

void load_wide_file() {
  std::ofstream("t.3df") << "3df v1.1\nargb8888\nlod range: 1 1\naspect ratio: 1 1\nabcd";
  Gu3dfInfo info{.data = guarded(4)};
  require(gu3dfLoad("t.3df", &info) != 0 && std::memcmp(info.data, "dcba", 4) == 0, "a texel is one word");
}

void show_texture_and_mark_stencil() {
  GrTexInfo info{GR_LOD_LOG2_256, GR_LOD_LOG2_256, GR_ASPECT_LOG2_1x1, kTexels8888, nullptr};
  grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexCombine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_FUNCTION_LOCAL, 0, FXFALSE, FXFALSE);
  shade(GR_COMBINE_OTHER_TEXTURE);
  grEnable(kStencilMode);
  call("grStencilMaskExt", 0xFF);
  call("grBufferClearExt", 0x0000FF, 0, 0, 1);
  call("grStencilOpExt", 0, 0, kReplace);
  call("grStencilFuncExt", GR_CMP_ALWAYS, 9, 0xFF);

  FxI32 size = 0;
  grGet(GR_GLIDE_STATE_SIZE, sizeof size, &size);
  uint8_t* state = guarded(static_cast<size_t>(size));
  grGlideGetState(state);
  call("grStencilFuncExt", GR_CMP_NEVER, 0, 0);
  grGlideSetState(state);
  triangle(0, 0, 0);
  triangle(100, 100, 0);
  call("grStencilFuncExt", GR_CMP_EQUAL, 2, 0xFF);
  triangle(100, 100, 0);
}

void use_lfb() {
  const GrLfbInfo_t info = lock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_ORIGIN_UPPER_LEFT, GR_LFBWRITEMODE_8888);
  static_cast<volatile uint32_t*>(info.lfbPtr)[479 * info.strideInBytes / 4 + 639] = 0x7F010203;
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
  uint32_t* read = guarded_copy(uint32_t{0});
  grLfbReadRegion(GR_BUFFER_BACKBUFFER, 639, 479, 1, 1, 4, read);
  require(*read == 0x7F010203, "a region has the buffer's own pixels");
}

const Scene kExtensions("extensions", [] {
  open_in_32_bits();
  read_gamma_back();
  load_wide_file();
  draw_texture();
  grBufferSwap(0);
  for (int frame = 1; frame <= 2; ++frame) {
    show_texture_and_mark_stencil();
    use_lfb();
    grBufferSwap(0);
  }
  grGlideShutdown();
});

}  // namespace
}  // namespace title
