#include "tests/conformance/client/glide_world.h"

#include <algorithm>

namespace title {

void draw_triangles(const Batch& batch) {
  const std::vector<Vertex>& v = batch.triangles;
  for (size_t i = 0; i < v.size(); i += 3) draw(v[i], v[i + 1], v[i + 2]);
}

GlideWorld::GlideWorld() {
  FxU32 address = 0;
  for (int texture = 0; texture < kWorldTextures; ++texture) {
    std::vector<uint16_t> texels = world_texture(texture);
    GrTexInfo info{api_lod(0), api_lod(world_texture_log2(texture)), api_aspect(0),
                   texture == kSmokeTexture ? GR_TEXFMT_ARGB_4444 : GR_TEXFMT_RGB_565};
    textures_[texture] = {info, address};
    info.data = texels.data();
    grTexDownloadMipMap(texture == kLightMap ? GR_TMU1 : GR_TMU0, address, kAllLevels, &info);
    address += grTexTextureMemRequired(kAllLevels, &info);
  }
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) {
    grTexFilterMode(tmu, GR_TEXTUREFILTER_BILINEAR, GR_TEXTUREFILTER_BILINEAR);
    grTexMipMapMode(tmu, GR_MIPMAP_NEAREST, FXFALSE);
    grTexClampMode(tmu, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_WRAP);
    grTexLodBiasValue(tmu, .5F);
  }
  bind(GR_TMU1, kLightMap);
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) combine_tmu(tmu, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
  use_tmu_coordinates(OwnCoordinates::kSt1);

  std::array<GrFog_t, 64> fog{};
  for (int i = 0; i < int(fog.size()); ++i) fog[i] = GrFog_t(std::clamp((i - 20) * 20, 0, 240));
  grFogTable(fog.data());
  grFogColorValue(0x8090A0);
  grDepthBufferMode(GR_DEPTHBUFFER_WBUFFER);
  grDepthBufferFunction(GR_CMP_LESS);
  shade_textured(Light::kIterated);
}

void GlideWorld::draw_frame(const Batches& batches) {
  grDepthMask(FXTRUE);
  grBufferClear(0, 0, 0xFFFF);
  for (const Batch& batch : batches) {
    const bool is_terrain = batch.kind == Batch::Kind::kTerrain;
    bind(GR_TMU0, batch.texture);
    if (is_terrain) {
      combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_LOCAL);
    } else {
      combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
    }
    grFogMode(is_terrain ? GR_FOG_WITH_TABLE_ON_Q : GR_FOG_DISABLE);
    grDepthMask(FxBool{is_terrain});
    blend_by_alpha(batch.kind == Batch::Kind::kSmoke);
    draw_triangles(batch);
  }
}

void GlideWorld::bind(GrChipID_t tmu, int texture) {
  grTexSource(tmu, textures_[texture].address, kAllLevels, &textures_[texture].info);
}

}  // namespace title
