// Texel formats, filters, mipmaps, the two TMUs together, and texture memory.
#include "tests/conformance/client/glide_world.h"
#include "tests/conformance/scenes/texturing.h"

namespace title {
namespace {

constexpr auto kFormats = std::to_array<GrTextureFormat_t>(
    {GR_TEXFMT_RGB_332, GR_TEXFMT_YIQ_422, GR_TEXFMT_ALPHA_8, GR_TEXFMT_INTENSITY_8, GR_TEXFMT_ALPHA_INTENSITY_44,
     GR_TEXFMT_P_8, GR_TEXFMT_ARGB_8332, GR_TEXFMT_AYIQ_8422, GR_TEXFMT_RGB_565, GR_TEXFMT_ARGB_1555,
     GR_TEXFMT_ARGB_4444, GR_TEXFMT_ALPHA_INTENSITY_88, GR_TEXFMT_AP_88});

void texture_formats(GrTextureFilterMode_t mode) {
  backdrop();
  decal();
  filter(mode);
  for (const Cell cell : kCells) {
    GrTextureFormat_t format = kFormats[cell.index % kFormats.size()];
    // Neither emulator filters 332 well.
    if (mode == GR_TEXTUREFILTER_BILINEAR && (format == GR_TEXFMT_RGB_332 || format == GR_TEXFMT_ARGB_8332))
      format = GR_TEXFMT_RGB_565;
    if (format == GR_TEXFMT_YIQ_422 || format == GR_TEXFMT_AYIQ_8422) random_ncc(cell.index % 2);
    if (format == GR_TEXFMT_P_8 || format == GR_TEXFMT_AP_88) random_palette();
    Texture(format, 4, 4).bind();
    blend_by_alpha(cell.index >= 2 * std::ssize(kFormats));
    Quad(cell).map().draw();
  }
}
const Scene kTextureFormats = still("texture-formats", [] { texture_formats(GR_TEXTUREFILTER_POINT_SAMPLED); });
const Scene kTextureFormatsBilinear =
    still("texture-formats-bilinear", [] { texture_formats(GR_TEXTUREFILTER_BILINEAR); });

const Scene kTextureShapes = still("texture-shapes", [] {
  shape_cells({GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_CLAMP},
              {GR_TEXTUREFILTER_POINT_SAMPLED, GR_TEXTUREFILTER_BILINEAR});
});

// It recedes, so it passes through several levels.
void draw_slope(Cell cell, float longest_span) {
  const float span = rng.between(100, longest_span);
  Quad(cell).map(0, span, rng.between(2, 8)).draw();
}

GrTextureFilterMode_t random_filter() { return rng.pick({GR_TEXTUREFILTER_POINT_SAMPLED, GR_TEXTUREFILTER_BILINEAR}); }

void mipmaps(GrMipMapMode_t mode) {
  decal();
  allow_mipmap_dither();
  for (const Cell cell : kCells) {
    const int large_log2 = 5 + rng.below(4);
    const int small_log2 = rng.below(4);
    Texture(GR_TEXFMT_RGB_565, large_log2, small_log2, rng.below(3) - 1, 2).bind();
    grTexMipMapMode(GR_TMU0, mode, FXFALSE);
    const GrTextureFilterMode_t minify = random_filter();
    grTexFilterMode(GR_TMU0, minify, random_filter());
    grTexLodBiasValue(GR_TMU0, float(rng.below(13) - 4) / 4);
    draw_slope(cell, 900);
  }
}
const Scene kMipmaps = still("mipmaps", [] { mipmaps(GR_MIPMAP_NEAREST); });
const Scene kMipmapsDithered = still("mipmaps-dithered", [] { mipmaps(GR_MIPMAP_NEAREST_DITHER); });

GrCombineFactor_t random_tmu_factor() {
  return rng.pick({GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_FACTOR_OTHER_ALPHA, GR_COMBINE_FACTOR_LOCAL_ALPHA,
                   GR_COMBINE_FACTOR_ONE, GR_COMBINE_FACTOR_ONE_MINUS_LOCAL, GR_COMBINE_FACTOR_ONE_MINUS_OTHER_ALPHA,
                   GR_COMBINE_FACTOR_ONE_MINUS_LOCAL_ALPHA});
}

const Scene kTwoTmus = still("two-tmus", [] {
  backdrop();
  decal();
  use_tmu_coordinates(OwnCoordinates::kSt1);
  for (const Cell cell : kCells) {
    for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) Texture(GR_TEXFMT_ARGB_4444, 4, 4, 0, 4).bind(tmu);
    const GrCombineFunction_t function = random_combine_function();
    const GrCombineFactor_t factor = random_tmu_factor();
    const GrCombineFunction_t alpha_function = random_combine_function();
    grTexCombine(GR_TMU0, function, factor, alpha_function, random_tmu_factor(), FxBool{cell.index % 5 == 0},
                 FxBool{cell.index % 7 == 0});
    blend_by_alpha(cell.index >= 32);
    Quad(cell).map().draw();
  }
});

const Scene kTrilinear = still("trilinear", [] {
  decal();
  filter(GR_TEXTUREFILTER_BILINEAR);
  for (const Cell cell : kCells) {
    const bool even_first = cell.index % 2 == 1;
    Texture texture(GR_TEXFMT_RGB_565, 8, 0, 0, 2);
    texture.bind(GR_TMU0, even_first ? GR_MIPMAPLEVELMASK_EVEN : GR_MIPMAPLEVELMASK_ODD);
    texture.bind(GR_TMU1, even_first ? GR_MIPMAPLEVELMASK_ODD : GR_MIPMAPLEVELMASK_EVEN);
    for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) grTexMipMapMode(tmu, GR_MIPMAP_NEAREST, FXTRUE);
    combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_BLEND,
                even_first ? GR_COMBINE_FACTOR_LOD_FRACTION : GR_COMBINE_FACTOR_ONE_MINUS_LOD_FRACTION);
    draw_slope(cell, 600);
  }
});

const Scene kDetailTexture = still("detail-texture", [] {
  decal();
  filter(GR_TEXTUREFILTER_BILINEAR);
  use_tmu_coordinates(OwnCoordinates::kSt1);
  for (const Cell cell : kCells) {
    for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) Texture(GR_TEXFMT_RGB_565, 8, 8, 0, 4).bind(tmu);
    const int bias = 2 + rng.below(3);
    const int scale = 5 + rng.below(3);
    grTexDetailControl(GR_TMU0, bias, scale, rng.between(.5F, 1));
    combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_BLEND, GR_COMBINE_FACTOR_DETAIL_FACTOR);
    Quad(cell).map(0, 256, rng.between(2, 6)).draw();
  }
});

const Scene kProjectedTexture = still("projected-texture", [] {
  decal();
  filter(GR_TEXTUREFILTER_BILINEAR);
  use_tmu_coordinates(OwnCoordinates::kSt1AndW);
  combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_LOCAL);
  grTexClampMode(GR_TMU1, GR_TEXTURECLAMP_CLAMP, GR_TEXTURECLAMP_CLAMP);
  for (const Cell cell : kCells) {
    Texture(GR_TEXFMT_RGB_565, 4, 4, 0, 4).bind(GR_TMU0);
    Texture(GR_TEXFMT_INTENSITY_8, 4, 4, 0, 4).bind(GR_TMU1);
    Quad quad(cell);
    for (Vertex& v : quad.map(0, 256, 2).v) {
      v.tmu1.oow *= rng.between(.5F, 1.5F);
      v.oow = .01F;
    }
    quad.draw();
  }
});

void replace_palette_between_draws(Cell cell) {
  random_palette();
  Texture(GR_TEXFMT_P_8, 5, 5).bind();
  Quad(cell).map().draw();
  random_palette();
  Quad(cell, 30).map().draw();
}

// Texture memory is bytes, which later downloads and other views share.
const Scene kTextureMemory = still("texture-memory", [] {
  decal();
  for (const Cell cell : kCells) {
    Texture texture(GR_TEXFMT_RGB_565, 6, 4);
    Texture other(GR_TEXFMT_RGB_565, 6, 4, 0, 2);
    const FxU32 address = texture.bind();
    const int first_row = rng.below(30);
    const int last_row = first_row + rng.below(30);
    GrTexInfo view = texture.info();
    GrTexInfo patch = other.info();
    switch (cell.index % 6) {
      case 0:  // some rows of a level
        grTexDownloadMipMapLevelPartial(GR_TMU0, address, api_lod(6), api_lod(6), api_aspect(0), GR_TEXFMT_RGB_565,
                                        kAllLevels, patch.data, first_row, last_row);
        break;
      case 1:  // one level, which is then viewed alone at its own address
        grTexDownloadMipMapLevel(GR_TMU0, address, api_lod(5), api_lod(6), api_aspect(0), GR_TEXFMT_RGB_565, kAllLevels,
                                 patch.data);
        view.largeLodLog2 = api_lod(5);
        grTexSource(GR_TMU0, address + 64 * 64 * 2, kAllLevels, &view);
        break;
      case 2:  // a download that overlaps it while it is the source
        grTexDownloadMipMap(GR_TMU0, address + 128 * (first_row + 10), kAllLevels, &patch);
        break;
      case 3:  // the same bytes in another format
        view.format = GR_TEXFMT_ARGB_4444;
        grTexSource(GR_TMU0, address, kAllLevels, &view);
        break;
      case 4:  // a source address inside it
        grTexSource(GR_TMU0, address + 8 * (first_row + 1), kAllLevels, &view);
        break;
      default: replace_palette_between_draws(cell); continue;
    }
    Quad(cell).map(1, 254).draw();
  }
});

const Scene kWorld = still("world", [] { GlideWorld().draw_frame(world_frame(rng.below(300))); });

}  // namespace
}  // namespace title
