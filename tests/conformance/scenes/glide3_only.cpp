// What Glide 3 added: vertex arrays, clip coordinates, and the extensions.
#include <cstddef>
#include <string>

#include "tests/conformance/scenes/texturing.h"

namespace title {
namespace {

// A vertex's address is that of x, so a colour that is taken from the wrong side is 0.
struct Packed {
  GrColor_t before;
  float x, y;
  GrColor_t argb;
};

using Six = std::array<Packed, 6>;

// A hexagon, in the order that the mode joins it. Other modes get points anywhere.
Six six_for(Cell cell, FxU32 mode) {
  constexpr std::array<std::array<float, 2>, 6> kHexagon = {{{25, 8}, {55, 8}, {72, 40}, {55, 72}, {25, 72}, {8, 40}}};
  constexpr std::array kZigzag = {0, 1, 5, 2, 4, 3};
  const bool is_strip = mode == GR_TRIANGLE_STRIP;
  const bool is_joined = is_strip || mode == GR_TRIANGLE_FAN || mode == GR_POLYGON;
  Six six{};
  for (int i = 0; i < 6; ++i) {
    const auto [x, y] = kHexagon[is_strip ? kZigzag[i] : i];
    const Vertex at = is_joined ? vertex_at(cell.x + x, cell.y + y + rng.between(-3, 3)) : anywhere(cell);
    six[i] = {0, at.x, at.y, (rng.bits() & 0xBFBFBFBF) + 0x20202020};
  }
  return six;
}

const Scene kVertexArrays = still("vertex-arrays", [] {
  shade_iterated();
  for (const FxU32 absent : {GR_PARAM_RGB, GR_PARAM_A, GR_PARAM_Z, GR_PARAM_Q, GR_PARAM_ST0})
    grVertexLayout(absent, 0, GR_PARAM_DISABLE);
  grVertexLayout(GR_PARAM_PARGB, offsetof(Packed, argb) - offsetof(Packed, x), GR_PARAM_ENABLE);
  for (const Cell cell : kCells) {
    const FxU32 mode = cell.index % 7;
    Six six = six_for(cell, mode);
    std::array<void*, 6> pointers{};
    for (size_t i = 0; i < six.size(); ++i) pointers[i] = &six[i].x;
    grCullMode(cell.index / 7 % 3);
    if (cell.index >= 28 && (mode == GR_TRIANGLE_STRIP || mode == GR_TRIANGLE_FAN)) {
      grDrawVertexArray(mode, 3, pointers.data());
      grDrawVertexArray(mode == GR_TRIANGLE_STRIP ? GR_TRIANGLE_STRIP_CONTINUE : GR_TRIANGLE_FAN_CONTINUE, 3,
                        &pointers[3]);
    } else if (cell.index % 2 == 1) {
      grDrawVertexArray(mode, 6, pointers.data());
    } else {
      grDrawVertexArrayContiguous(mode, 6, pointers[0], sizeof(Packed));
    }
  }
});

// Its `oow` holds w, and its colours end at 1.
Vertex clip_space_corner(int corner) {
  const float w = rng.between(1, 3);
  const float s = is_right(corner) ? 1 : 0;
  const float t = is_bottom(corner) ? 1 : 0;
  return {.x = (2 * s - 1) * rng.between(.6F, .95F) * w,
          .y = (2 * t - 1) * rng.between(.6F, .95F) * w,
          .r = rng.between(.5F, .95F),
          .g = rng.between(.5F, .95F),
          .b = rng.between(.5F, .95F),
          .ooz = rng.between(-.9F, .9F) * w,
          .a = .9F,
          .oow = w,
          .tmu0 = {s, t, 1}};
}

const Scene kClipCoordinates = still("clip-coordinates", [] {
  decal();
  shade_textured(Light::kIterated);
  filter(GR_TEXTUREFILTER_BILINEAR);
  grCoordinateSpace(GR_CLIP_COORDS);
  grVertexLayout(GR_PARAM_W, offsetof(Vertex, oow), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, 0, GR_PARAM_DISABLE);
  use_depth_buffer(GR_DEPTHBUFFER_ZBUFFER, GR_CMP_LESS);
  grBufferClear(0, 0, 0xFFFF);
  for (const Cell cell : kCells) {
    Texture(GR_TEXFMT_RGB_565, 4, 4, cell.index % 3 - 1, 4).bind();
    grViewport(cell.x, cell.y, kCellSide, kCellSide);
    grDepthRange(rng.between(0, .3F), 1);
    for (int layer = 0; layer < 2; ++layer) {
      std::array fan = {clip_space_corner(0), clip_space_corner(1), clip_space_corner(2), clip_space_corner(3)};
      grDrawVertexArrayContiguous(GR_TRIANGLE_FAN, 4, fan.data(), sizeof(Vertex));
    }
  }
});

const Scene kFogCoordinate = still("fog-coordinate", [] {
  grVertexLayout(GR_PARAM_FOG_EXT, offsetof(Vertex, tmu1.oow), GR_PARAM_ENABLE);
  fog_cells({GR_FOG_WITH_TABLE_ON_FOGCOORD_EXT});
});

template <class Function>
Function* extension(std::string name) {
  const GrProc address = grGetProcAddress(name.data());
  require(address != nullptr, ("the driver has " + name).c_str());
  return reinterpret_cast<Function*>(reinterpret_cast<void (*)()>(address));
}

const Scene kChromaRange = still("chroma-range", [] {
  backdrop();
  const auto set_mode = extension<void(GrChromakeyMode_t)>("grChromaRangeModeExt");
  const auto set_range = extension<void(GrColor_t, GrColor_t, GrChromaRangeMode_t)>("grChromaRangeExt");
  decal();
  grChromakeyMode(GR_CHROMAKEY_ENABLE);
  set_mode(GR_CHROMARANGE_ENABLE_EXT);
  for (const Cell cell : kCells) {
    Texture(GR_TEXFMT_RGB_565, 4, 4).bind();
    const GrColor_t low = rng.bits() & 0x3F3F3F;
    set_range(low, rng.bits() >> 8 | 0xC0C0C0, GR_CHROMARANGE_RGB_ALL_EXT);
    Quad(cell).map().draw();
  }
});

const Scene kPalette6666 = still("palette-6666", [] {
  backdrop();
  decal();
  blend_by_alpha();
  for (const Cell cell : kCells) {
    random_palette(GR_TEXTABLE_PALETTE_6666_EXT);
    Texture(GR_TEXFMT_P_8, 4, 4).bind();
    Quad(cell).map().draw();
  }
});

const Scene kTextureMirror = still("texture-mirror", [] {
  shape_cells({GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_CLAMP, GR_TEXTURECLAMP_MIRROR_EXT},
              {GR_TEXTUREFILTER_POINT_SAMPLED, GR_TEXTUREFILTER_POINT_SAMPLED});
});

}  // namespace
}  // namespace title
