// The stages that decide a pixel's colour: combining, the alpha and chroma tests, fog, blending and masks.
#include "tests/conformance/scenes/texturing.h"

namespace title {
namespace {

struct Combine {
  GrCombineFunction_t function;
  GrCombineFactor_t factor;
  GrCombineLocal_t local;
  GrCombineOther_t other;
  FxBool invert;
};

GrCombineLocal_t random_local() { return rng.pick({GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_LOCAL_CONSTANT}); }

GrCombineOther_t random_other() {
  return rng.pick({GR_COMBINE_OTHER_ITERATED, GR_COMBINE_OTHER_TEXTURE, GR_COMBINE_OTHER_CONSTANT});
}

GrCombineFactor_t random_factor() {
  return rng.pick({GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_FACTOR_OTHER_ALPHA, GR_COMBINE_FACTOR_LOCAL_ALPHA,
                   GR_COMBINE_FACTOR_TEXTURE_ALPHA, GR_COMBINE_FACTOR_ONE, GR_COMBINE_FACTOR_ONE_MINUS_LOCAL,
                   GR_COMBINE_FACTOR_ONE_MINUS_OTHER_ALPHA, GR_COMBINE_FACTOR_ONE_MINUS_LOCAL_ALPHA,
                   GR_COMBINE_FACTOR_ONE_MINUS_TEXTURE_ALPHA});
}

Combine random_combine() {
  return {random_combine_function(), random_factor(), random_local(), random_other(), FxBool{rng.below(5) == 0}};
}

void decal_with_alpha() {
  decal();
  Texture(GR_TEXFMT_ARGB_4444, 3, 3).bind();
}

void color_combine() {
  decal_with_alpha();
  for (const Cell cell : kCells) {
    grConstantColorValue(rng.bits());
    const GrCombineLocal_t alpha_local = random_local();
    grAlphaCombine(GR_COMBINE_FUNCTION_SCALE_OTHER_ADD_LOCAL, GR_COMBINE_FACTOR_TEXTURE_ALPHA, alpha_local,
                   random_other(), FXFALSE);
    const Combine color = random_combine();
    grColorCombine(color.function, color.factor, color.local, color.other, color.invert);
    grAlphaControlsITRGBLighting(FxBool{cell.index % 8 == 7});
    Quad(cell).map().draw();
  }
}
const Scene kColorCombine = still("color-combine", color_combine);
const Scene kColorCombineRgba = still("color-combine-rgba", color_combine, GR_COLORFORMAT_RGBA);

const Scene kAlphaCombine = still("alpha-combine", [] {
  backdrop();
  decal_with_alpha();
  blend_by_alpha();
  for (const Cell cell : kCells) {
    grConstantColorValue(rng.bits());
    const Combine alpha = random_combine();
    grAlphaCombine(alpha.function, alpha.factor, alpha.local, alpha.other, alpha.invert);
    Quad(cell).map().draw();
  }
});

const Scene kAlphaTest = still("alpha-test", [] {
  decal_with_alpha();
  for (const Cell cell : kCells) {
    cell.index / 8 % 2 == 1 ? shade_iterated() : shade_textured(Light::kNone);
    grAlphaTestFunction(cell.index % 8);
    grAlphaTestReferenceValue(0x11 * (4 + rng.below(8)));  // which a texel's four bits can equal
    Quad(cell).map().draw();
  }
});

const Scene kChromaKey = still("chroma-key", [] {
  backdrop();
  decal();
  for (const Cell cell : kCells) {
    GuTexPalette palette;
    const GrColor_t key = rng.bits() >> 8;
    for (FxU32& entry : palette.data) entry = rng.below(3) == 0 ? key : rng.bits() >> 8;
    download_table(GR_TEXTABLE_PALETTE, &palette);
    Texture(GR_TEXFMT_P_8, 5, 5).bind();
    shade_textured(cell.index % 2 == 1 ? Light::kIterated : Light::kNone);
    filter(cell.index % 4 == 3 ? GR_TEXTUREFILTER_BILINEAR : GR_TEXTUREFILTER_POINT_SAMPLED);
    grChromakeyMode(cell.index % 8 == 0 ? GR_CHROMAKEY_DISABLE : GR_CHROMAKEY_ENABLE);
    grChromakeyValue(cell.index % 3 == 0 ? key | 0xFF000000 : key);
    Quad(cell).map().draw();
  }
});

const Scene kFogTable = still("fog-table", [] { fog_cells({GR_FOG_WITH_TABLE_ON_Q}); });

// As a source factor, GR_BLEND_SRC_COLOR means the destination's colour.
GrAlphaBlendFnc_t random_blend_factor() {
  return rng.pick({GR_BLEND_ZERO, GR_BLEND_SRC_ALPHA, GR_BLEND_SRC_COLOR, GR_BLEND_ONE, GR_BLEND_ONE_MINUS_SRC_ALPHA,
                   GR_BLEND_ONE_MINUS_SRC_COLOR});
}

const Scene kBlending = still("blending", [] {
  backdrop();
  for (const Cell cell : kCells) {
    grDitherMode(cell.index % 3);
    const GrAlphaBlendFnc_t source = random_blend_factor();
    blend(source, random_blend_factor());
    Quad(cell, 10).draw();
  }
});

const Scene kDestinationAlpha = still("destination-alpha", [] {
  grColorMask(FXTRUE, FXTRUE);
  grBufferClear(0, 0x40, 0);
  backdrop();
  for (const Cell cell : kCells) {
    const GrAlphaBlendFnc_t source =
        rng.pick({GR_BLEND_DST_ALPHA, GR_BLEND_ONE_MINUS_DST_ALPHA, GR_BLEND_ALPHA_SATURATE, GR_BLEND_ONE});
    const GrAlphaBlendFnc_t destination = rng.pick({GR_BLEND_DST_ALPHA, GR_BLEND_ONE_MINUS_DST_ALPHA, GR_BLEND_ONE});
    grAlphaBlendFunction(source, destination, GR_BLEND_ONE, rng.pick({GR_BLEND_ZERO, GR_BLEND_ONE}));
    Quad(cell, 10).draw();
  }
});

const Scene kMasksAndSavedState = still("masks-and-saved-state", [] {
  backdrop();
  std::array<FxU32, 4096> saved{};  // more than any driver's state
  for (const Cell cell : kCells) {
    shade_iterated();
    blend(rng.pick({GR_BLEND_SRC_ALPHA, GR_BLEND_DST_COLOR, GR_BLEND_ONE}), GR_BLEND_ONE_MINUS_SRC_ALPHA);
    grColorMask(FxBool{cell.index % 5 != 0}, FXFALSE);
    grGlideGetState(saved.data());
    grColorMask(FXTRUE, FXFALSE);
    grDisableAllEffects();
    grConstantColorValue(rng.bits());
    grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_CONSTANT, GR_COMBINE_OTHER_NONE,
                   FXFALSE);
    Quad(cell, 35).draw();
    grGlideSetState(saved.data());
    Quad(cell, 20).draw();
  }
});

}  // namespace
}  // namespace title
