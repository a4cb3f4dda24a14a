// Lets one source drive Glide 3 or, with GLIDE2 defined, Glide 2.
#pragma once

#ifdef GLIDE2
#include "tests/conformance/client/glide2_calls.h"
#else
#include <glide.h>
#endif

#include "tests/conformance/client/geometry.h"
#include "tests/end_to_end/titles/scene.h"

namespace title {

// What the two versions do differently: see glide2.cpp and glide3.cpp.

// At 640x480, and ready for Vertex.
void open_window(GrColorFormat_t format = GR_COLORFORMAT_ARGB, GrOriginLocation_t origin = GR_ORIGIN_UPPER_LEFT);
void finish();
GrLOD_t api_lod(int side_log2);
GrAspectRatio_t api_aspect(int ratio_log2);
// Which fields of a vertex carry texture coordinates of their own.
enum class OwnCoordinates : uint8_t { kSt1, kSt1AndW };
void use_tmu_coordinates(OwnCoordinates own);
void allow_mipmap_dither();
// Both act on every TMU.
void download_table(GrTexTable_t type, void* table);
void select_ncc(GrNCCTable_t table);
void write_back_region(int x, int y, GrLfbSrcFmt_t format, int width, int height, int stride, void* pixels);
void draw_smooth_line(const Vertex& a, const Vertex& b);
void draw_smooth_point(const Vertex& point);

// Short names for what they do alike.

constexpr FxU32 kAllLevels = GR_MIPMAPLEVELMASK_BOTH;

inline void draw(const Vertex& a, const Vertex& b, const Vertex& c) { grDrawTriangle(&a, &b, &c); }

inline void shade_iterated() {
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  grAlphaCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
}

enum class Light : uint8_t { kNone, kIterated };

inline void shade_textured(Light light) {
  const GrCombineFactor_t factor = light == Light::kIterated ? GR_COMBINE_FACTOR_LOCAL : GR_COMBINE_FACTOR_ONE;
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, factor, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  grAlphaCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, factor, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_TEXTURE, FXFALSE);
}

inline void combine_tmu(GrChipID_t tmu, GrCombineFunction_t function, GrCombineFactor_t factor) {
  grTexCombine(tmu, function, factor, function, factor, FXFALSE, FXFALSE);
}

inline void blend(GrAlphaBlendFnc_t source, GrAlphaBlendFnc_t destination) {
  grAlphaBlendFunction(source, destination, GR_BLEND_ONE, GR_BLEND_ZERO);
}

inline void blend_by_alpha(bool on = true) {
  blend(on ? GR_BLEND_SRC_ALPHA : GR_BLEND_ONE, on ? GR_BLEND_ONE_MINUS_SRC_ALPHA : GR_BLEND_ZERO);
}

inline void use_depth_buffer(GrDepthBufferMode_t mode, GrCmpFnc_t test) {
  grDepthBufferMode(mode);
  grDepthBufferFunction(test);
  grDepthMask(FXTRUE);
}

inline GrLfbInfo_t lock_lfb(GrLock_t type, GrBuffer_t buffer, GrLfbWriteMode_t mode = GR_LFBWRITEMODE_565,
                            GrOriginLocation_t origin = GR_ORIGIN_UPPER_LEFT, FxBool pipeline = FXFALSE) {
  GrLfbInfo_t info{.size = sizeof info};
  require(grLfbLock(type, buffer, mode, origin, pipeline, &info) != 0, "the lock is granted");
  return info;
}

template <class Pixel = uint16_t>
volatile Pixel& lfb_pixel(const GrLfbInfo_t& lfb, int x, int y) {
  return static_cast<volatile Pixel*>(lfb.lfbPtr)[y * lfb.strideInBytes / sizeof(Pixel) + x];
}

}  // namespace title
