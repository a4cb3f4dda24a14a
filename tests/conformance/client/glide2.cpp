#include <dlfcn.h>

#include <array>
#include <string>

#include "tests/conformance/client/client.h"

namespace title {
namespace {

// Glide 3's header has no hints.
constexpr FxU32 kStwHint = 0, kMipmapDitherHint = 3;
constexpr FxU32 kOwnW0 = 2, kOwnW1 = 8, kOwnSt1 = 16;

}  // namespace

void* glide2_symbol(const char* name) {
  static void* const library = dlopen("libglide2x.so", RTLD_NOW);
  require(library != nullptr, "libglide2x.so loads");
  void* symbol = dlsym(library, name);
  require(symbol != nullptr, (std::string("libglide2x.so has ") + name).c_str());
  return symbol;
}

void open_window(GrColorFormat_t format, GrOriginLocation_t origin) {
  grGlideInit();
  std::array<FxU32, 256> hardware{};
  grSstQueryHardware(hardware.data());
  grSstSelect(0);
  require(grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, format, origin, 2, 1) != 0, "the window opens");
}

void finish() { grSstIdle(); }

// Glide 2 numbers levels and aspect ratios from the other end.
GrLOD_t api_lod(int side_log2) { return 8 - side_log2; }
GrAspectRatio_t api_aspect(int ratio_log2) { return 3 - ratio_log2; }

void use_tmu_coordinates(OwnCoordinates own) {
  grHints(kStwHint, own == OwnCoordinates::kSt1AndW ? kOwnSt1 | kOwnW0 | kOwnW1 : kOwnSt1);
}

void allow_mipmap_dither() { grHints(kMipmapDitherHint, FXTRUE); }

void download_table(GrTexTable_t type, void* table) {
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) grTexDownloadTable(tmu, type, table);
}

void select_ncc(GrNCCTable_t table) {
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) grTexNCCTable(tmu, table);
}

void write_back_region(int x, int y, GrLfbSrcFmt_t format, int width, int height, int stride, void* pixels) {
  grLfbWriteRegion(GR_BUFFER_BACKBUFFER, x, y, format, width, height, stride, pixels);
}

void draw_smooth_line(const Vertex& a, const Vertex& b) { grAADrawLine(&a, &b); }

void draw_smooth_point(const Vertex& point) { grAADrawPoint(&point); }

}  // namespace title
