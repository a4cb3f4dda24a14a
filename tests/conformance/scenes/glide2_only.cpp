// What Glide 3 dropped: fog by iterated alpha, polygons, and the gu helpers.
#include "tests/conformance/scenes/texturing.h"

namespace title {
namespace {

constexpr GrFogMode_t kFogWithIteratedAlpha = 1;  // Glide 3 gives this number to the fog coordinate.

const Scene kFogIterated = still("fog-iterated", [] { fog_cells({kFogWithIteratedAlpha, GR_FOG_WITH_ITERATED_Z}); });

// The planar calls take one plane of colour for all corners.
const Vertex* with_planar_colors(Quad& quad, Cell cell) {
  for (Vertex& v : quad.v) {
    v.r = 30 + 2 * (v.x - cell.x);
    v.g = 30 + 2 * (v.y - cell.y);
    v.b = 128;
  }
  return quad.v.data();
}

const Scene kPolygons = still("polygons", [] {
  constexpr std::array kBackwards = {3, 2, 1, 0};
  shade_iterated();
  for (const Cell cell : kCells) {
    Quad quad(cell, 20);
    switch (cell.index % 5) {
      case 0: grDrawPolygon(4, kBackwards.data(), quad.v.data()); break;
      case 1: grDrawPlanarPolygon(4, kBackwards.data(), with_planar_colors(quad, cell)); break;
      case 2: grDrawPolygonVertexList(4, quad.v.data()); break;
      case 3: grDrawPlanarPolygonVertexList(4, with_planar_colors(quad, cell)); break;
      default:
        grClipWindow(cell.x + 20, cell.y + 20, cell.x + 60, cell.y + 70);
        guDrawTriangleWithClip(quad.v.data(), &quad.v[1], &quad.v[2]);
        grClipWindow(0, 0, kWidth, kHeight);
    }
  }
});

GrColorCombineFnc_t random_color_function() {
  return rng.pick({GR_COLORCOMBINE_CCRGB, GR_COLORCOMBINE_ITRGB, GR_COLORCOMBINE_DECAL_TEXTURE,
                   GR_COLORCOMBINE_TEXTURE_TIMES_CCRGB, GR_COLORCOMBINE_TEXTURE_TIMES_ITRGB,
                   GR_COLORCOMBINE_TEXTURE_TIMES_ITRGB_ADD_ALPHA, GR_COLORCOMBINE_TEXTURE_TIMES_ALPHA,
                   GR_COLORCOMBINE_TEXTURE_TIMES_ALPHA_ADD_ITRGB, GR_COLORCOMBINE_TEXTURE_ADD_ITRGB,
                   GR_COLORCOMBINE_TEXTURE_SUB_ITRGB, GR_COLORCOMBINE_CCRGB_BLEND_ITRGB_ON_TEXALPHA,
                   GR_COLORCOMBINE_DIFF_SPEC_A, GR_COLORCOMBINE_DIFF_SPEC_B, GR_COLORCOMBINE_ONE});
}

const Scene kUtilities = still("utilities", [] {
  constexpr GuNccTable* kNoTable = nullptr;
  backdrop();
  blend_by_alpha();
  for (const Cell cell : kCells) {
    Texture texture(GR_TEXFMT_ARGB_4444, 5, 5);
    const GrTextureFilterMode_t mode = rng.pick({GR_TEXTUREFILTER_POINT_SAMPLED, GR_TEXTUREFILTER_BILINEAR});
    const GrTextureClampMode_t clamp = rng.pick({GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_CLAMP});
    const GrMipMapId_t id =
        guTexAllocateMemory(GR_TMU0, kAllLevels, 32, 32, GR_TEXFMT_ARGB_4444, GR_MIPMAP_DISABLE, api_lod(5), api_lod(5),
                            api_aspect(0), clamp, clamp, mode, mode, 0.F, FXFALSE);
    guTexDownloadMipMap(id, texture.info().data, kNoTable);
    guTexSource(id);
    guTexCombineFunction(GR_TMU0, GR_TEXTURECOMBINE_DECAL);
    grConstantColorValue(rng.bits() | 0x80000000);
    guColorCombineFunction(random_color_function());
    guAlphaSource(cell.index % 4);
    Quad(cell).map(-40, 330).draw();
  }
});

}  // namespace
}  // namespace title
