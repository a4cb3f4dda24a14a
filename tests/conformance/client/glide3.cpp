#include <cstddef>

#include "tests/conformance/client/client.h"

namespace title {

void open_window(GrColorFormat_t format, GrOriginLocation_t origin) {
  grGlideInit();
  grSstSelect(0);
  require(grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, format, origin, 2, 1) != 0, "the window opens");
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_RGB, offsetof(Vertex, r), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Z, offsetof(Vertex, ooz), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_A, offsetof(Vertex, a), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, offsetof(Vertex, oow), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, tmu0.sow), GR_PARAM_ENABLE);
}

void finish() { grFinish(); }

GrLOD_t api_lod(int side_log2) { return side_log2; }
GrAspectRatio_t api_aspect(int ratio_log2) { return ratio_log2; }

void use_tmu_coordinates(OwnCoordinates own) {
  const FxU32 own_w = own == OwnCoordinates::kSt1AndW ? GR_PARAM_ENABLE : GR_PARAM_DISABLE;
  grVertexLayout(GR_PARAM_ST1, offsetof(Vertex, tmu1.sow), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q0, offsetof(Vertex, tmu0.oow), own_w);
  grVertexLayout(GR_PARAM_Q1, offsetof(Vertex, tmu1.oow), own_w);
}

void allow_mipmap_dither() { grEnable(GR_ALLOW_MIPMAP_DITHER); }

void download_table(GrTexTable_t type, void* table) { grTexDownloadTable(type, table); }

void select_ncc(GrNCCTable_t table) { grTexNCCTable(table); }

void write_back_region(int x, int y, GrLfbSrcFmt_t format, int width, int height, int stride, void* pixels) {
  grLfbWriteRegion(GR_BUFFER_BACKBUFFER, x, y, format, width, height, FXFALSE, stride, pixels);
}

void draw_smooth_line(const Vertex& a, const Vertex& b) {
  grEnable(GR_AA_ORDERED);
  grDrawLine(&a, &b);
  grDisable(GR_AA_ORDERED);
}

void draw_smooth_point(const Vertex& point) {
  grEnable(GR_AA_ORDERED);
  grDrawPoint(&point);
  grDisable(GR_AA_ORDERED);
}

}  // namespace title
