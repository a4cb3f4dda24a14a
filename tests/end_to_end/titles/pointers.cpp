// Every kind of pointer that Glide 3 takes, each to memory that ends where the driver has to stop.
#include <fstream>

#include "glide3.h"

namespace title {
namespace {

void draw() {
  const std::array<Vertex, 3> v = corners(0, 0, kRed);
  const std::array<const Vertex*, 3> pointers = {guarded_copy(v[0]), guarded_copy(v[1]), guarded_copy(v[2])};
  grDrawTriangle(pointers[0], pointers[1], pointers[2]);
  grDrawVertexArray(GR_TRIANGLES, 3, guarded_copy(pointers));
  const std::array<Vertex, 5> spread = {v[0], {}, v[1], {}, v[2]};
  grDrawVertexArrayContiguous(GR_TRIANGLES, 3, guarded_copy(spread), 2 * sizeof(Vertex));
}

void download() {
  GrTexInfo info{GR_LOD_LOG2_2, GR_LOD_LOG2_8, GR_ASPECT_LOG2_2x1, GR_TEXFMT_RGB_565, guarded(84)};
  grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, guarded_copy(info));
  grTexDownloadMipMapLevel(GR_TMU0, 0, GR_LOD_LOG2_16, GR_LOD_LOG2_32, GR_ASPECT_LOG2_1x4, GR_TEXFMT_P_8,
                           GR_MIPMAPLEVELMASK_BOTH, guarded(64));
  grTexDownloadMipMapLevelPartial(GR_TMU0, 0, GR_LOD_LOG2_16, GR_LOD_LOG2_16, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565,
                                  GR_MIPMAPLEVELMASK_BOTH, guarded(96), 4, 6);
  grTexDownloadTable(GR_TEXTABLE_PALETTE, guarded(sizeof(GuTexPalette)));
  grTexDownloadTable(GR_TEXTABLE_NCC0, guarded(sizeof(GuNccTable)));
  grTexDownloadTablePartial(GR_TEXTABLE_PALETTE, guarded(40), 2, 9);
  grFogTable(guarded(64));
  const auto table = [] { return reinterpret_cast<FxU32*>(guarded(32)); };
  grLoadGammaTable(8, table(), table(), table());
}

void use_regions() {
  grLfbWriteRegion(GR_BUFFER_BACKBUFFER, 100, 100, GR_LFB_SRC_FMT_565, 2, 2, FXFALSE, 10, guarded(14));
  uint8_t* read = guarded(12);
  grLfbReadRegion(GR_BUFFER_BACKBUFFER, 100, 100, 2, 2, 8, read);
  require(read[0] == 1 && read[4] == 29 && read[8] == 71, "rows are read, and what lies between them is kept");
  GrLfbInfo_t* info = guarded_copy(GrLfbInfo_t{.size = sizeof(GrLfbInfo_t)});
  grLfbLock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER, GR_LFBWRITEMODE_565, GR_ORIGIN_UPPER_LEFT, FXFALSE, info);
  pixel(*info, 300, 2) = 0x1234;
  grLfbUnlock(GR_LFB_WRITE_ONLY, GR_BUFFER_BACKBUFFER);
}

uint8_t* room_for(FxU32 selector) {
  FxI32* size = guarded_copy(FxI32{0});
  grGet(selector, sizeof *size, size);
  return guarded(static_cast<size_t>(*size));
}

void save_and_restore() {
  uint8_t* state = room_for(GR_GLIDE_STATE_SIZE);
  grGlideGetState(state);
  grGlideSetState(state);
}

const Scene kSavesState("saves_state", [] {
  start();
  save_and_restore();
});

void ask() {
  save_and_restore();
  uint8_t* layout = room_for(GR_GLIDE_VERTEXLAYOUT_SIZE);
  grGlideGetVertexLayout(layout);
  grGlideSetVertexLayout(layout);
  const GrResolution* wanted = guarded_copy(GrResolution{GR_RESOLUTION_640x480, GR_REFRESH_60Hz, 2, 1});
  grQueryResolutions(wanted, guarded_copy(GrResolution{}));
  require(std::string(grGetString(GR_VENDOR)) == "3Dfx Interactive", "the vendor is 3dfx");
  require(grGetProcAddress(guarded_copy(std::to_array("grChromaRangeExt"))->data()) != nullptr, "it is there");
  guFogGenerateLinear(guarded(64), 1, 100);
}

void load_file() {
  std::ofstream("t.3df") << "3df v1.1\ni8\nlod range: 2 2\naspect ratio: 1 1\nabcd";
  Gu3dfInfo* info = guarded_copy(Gu3dfInfo{.data = stale()});
  require(gu3dfGetInfo("t.3df", info) != 0, "the file is known");
  info->data = guarded(4);
  require(gu3dfLoad("t.3df", info) != 0 && std::memcmp(info->data, "abcd", 4) == 0, "the file is loaded");
}

const Scene kPointers("pointers", [] {
  start();
  draw();
  download();
  use_regions();
  ask();
  load_file();
  grBufferSwap(0);
});

}  // namespace
}  // namespace title
