// Frames of the shape that OpenArena's have on MesaFX: 45,000 triangles of models that are drawn in three passes, with
// corners in no regular order, and 7 MB of textures that no longer fit and are downloaded again, a level at a time.
#include <algorithm>
#include <span>

#include "tests/conformance/bench/workload.h"
#include "tests/conformance/client/glide_world.h"

namespace title {
namespace {

constexpr size_t kModels = 150, kPasses = 3, kTrianglesInModel = 100, kCornersInModel = 100;
constexpr size_t kShooterTextures = 160, kTexelsInMipmap = 128 * 128 * 4 / 3;

struct PackedVertex {
  float x, y, z, q;
  uint32_t argb;
  float s, t;
};

void lay_out_vertices() {
  for (const FxU32 unused : {GR_PARAM_RGB, GR_PARAM_A}) grVertexLayout(unused, 0, GR_PARAM_DISABLE);
  grVertexLayout(GR_PARAM_Z, offsetof(PackedVertex, z), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, offsetof(PackedVertex, q), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_PARGB, offsetof(PackedVertex, argb), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(PackedVertex, s), GR_PARAM_ENABLE);
}

void download_levels(uint32_t address, std::span<uint16_t> texels) {
  for (int lod = GR_LOD_LOG2_128; lod >= GR_LOD_LOG2_1; --lod) {
    grTexDownloadMipMapLevel(GR_TMU0, address, lod, GR_LOD_LOG2_128, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, kAllLevels,
                             texels.data());
    texels = texels.subspan(size_t{1} << 2 * lod);
  }
}

void choose_texture(uint32_t address) {
  GrTexInfo info{GR_LOD_LOG2_1, GR_LOD_LOG2_128, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, nullptr};
  grTexSource(GR_TMU0, address, kAllLevels, &info);
  grTexClampMode(GR_TMU0, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_WRAP);
  grTexFilterMode(GR_TMU0, GR_TEXTUREFILTER_BILINEAR, GR_TEXTUREFILTER_BILINEAR);
  grTexMipMapMode(GR_TMU0, GR_MIPMAP_NEAREST, FXFALSE);
  combine_tmu(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE);
  shade_textured(Light::kIterated);
}

void draw_model(size_t model, size_t pass, int frame) {
  Random random(static_cast<uint32_t>(model));
  const float left = random.between(0, 560), top = random.between(0, 400);
  std::array<PackedVertex, kCornersInModel> corners{};
  for (PackedVertex& v : corners) {
    v.q = 1 / (random.between(50, 60) + static_cast<float>(frame) / 7);
    v.x = left + random.between(0, 4000) * v.q;
    v.y = top + random.between(0, 4000) * v.q;
    v.z = 65535 * (1 - 4 * v.q);
    v.argb = 0xFFFFFFFF;
    v.s = (random.between(0, 256) + static_cast<float>(pass)) * v.q;
    v.t = (random.between(0, 256) + static_cast<float>(pass)) * v.q;
  }
  constexpr size_t kNeighbours = 12, kOneInClipped = 64;
  for (size_t triangle = 0; triangle < kTrianglesInModel; ++triangle) {
    const auto corner = [&] {
      return &corners[triangle * (kCornersInModel - kNeighbours) / kTrianglesInModel + random.bits() % kNeighbours];
    };
    std::array fan{corner(), corner(), corner(), corner()};
    if (random.bits() % kOneInClipped == 0) {
      grDrawVertexArray(GR_TRIANGLE_FAN, fan.size(), fan.data());
    } else {
      grDrawTriangle(fan[0], fan[1], fan[2]);
    }
  }
}

const Scene kShooter("shooter", [] {
  constexpr uint32_t kSlots = 64, kSlotBytes = 48 * 1024;
  std::vector<uint16_t> texels(kShooterTextures * kTexelsInMipmap);
  std::ranges::generate(texels, [random = Random(0)]() mutable { return uint16_t(random.bits() & 0x39E7); });
  open_window();
  lay_out_vertices();
  for (int frame = 0; frame < number(); ++frame) {
    grBufferClear(0, 0, 0xFFFF);
    for (size_t draw = 0, loaded = 0; draw < kModels * kPasses; ++draw) {
      const size_t texture = draw * kShooterTextures / (kModels * kPasses);
      const auto address = static_cast<uint32_t>(texture % kSlots * kSlotBytes);
      if (texture == loaded) download_levels(address, std::span(texels).subspan(loaded++ * kTexelsInMipmap));
      choose_texture(address);
      draw_model(draw / kPasses, draw % kPasses, frame);
    }
    grBufferSwap(0);
  }
  grGlideShutdown();
});

}  // namespace
}  // namespace title
