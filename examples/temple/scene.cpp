#include "scene.h"

#include <algorithm>
#include <array>

namespace temple {
namespace {

constexpr int kColumns = 10;
constexpr int kFacets = 12;
constexpr float kRingRadius = 7;
constexpr float kColumnRadius = 0.55F;
constexpr float kColumnHeight = 6;
constexpr float kLitFloor = 44;  // the side of the floor's light map
constexpr Vec kCrystal{0, 2.6F, 0};
constexpr Vec kFirelight{1.0F, 0.66F, 0.3F};
constexpr Vec kDusk{0.17F, 0.17F, 0.33F};
constexpr GrColor_t kFogColor = 0x382B5C;

float share(int index, int count) { return static_cast<float>(index) / static_cast<float>(count); }

Vec paint_floor_light(float u, float v) {
  const Vec at{(u - 0.5F) * kLitFloor, 0, (v - 0.5F) * kLitFloor};
  const float distance = std::sqrt(dot(at, at));
  const float nearest = std::round(std::atan2(at.z, at.x) / kTurn * kColumns) / kColumns;
  const Vec column = on_circle(nearest, kRingRadius, 0);
  const float beside = std::fabs(cross(unit(at), column).y);
  const float blur = 0.1F + 0.025F * std::max(distance - kRingRadius, 0.0F);
  const float lit = distance < kRingRadius ? 1 : smooth_step(kColumnRadius - blur, kColumnRadius + blur, beside);
  const float corner = smooth_step(0.4F, 1.7F, std::sqrt(dot(at - column, at - column)));
  const float strength = 1.2F / (1 + distance * distance / 110) * smooth_step(kLitFloor / 2, kLitFloor / 3, distance);
  return (kDusk + kFirelight * (lit * strength)) * (0.5F + 0.5F * corner);
}

// u goes round a column from the side that is turned away from the crystal, and v up it.
Vec paint_column_light(float u, float v) {
  const float facing = std::max(0.25F - std::cos(u * kTurn), 0.0F);
  const float above = (v * kColumnHeight - kCrystal.y) / 3;
  return kDusk * (1.3F + 0.5F * std::sin(u * kTurn)) + kFirelight * (0.95F * facing / (1 + above * above));
}

void use_textures(bool light_map, GrAlphaBlendFnc_t source, GrAlphaBlendFnc_t destination) {
  const GrCombineFunction_t function = light_map ? GR_COMBINE_FUNCTION_SCALE_OTHER : GR_COMBINE_FUNCTION_LOCAL;
  grTexCombine(GR_TMU0, function, GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, FXFALSE,
               FXFALSE);
  grColorCombine(GR_COMBINE_FUNCTION_SCALE_OTHER, GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_LOCAL_ITERATED,
                 GR_COMBINE_OTHER_TEXTURE, FXFALSE);
  grAlphaBlendFunction(source, destination, GR_BLEND_ONE, GR_BLEND_ZERO);
  grFogMode(light_map ? GR_FOG_WITH_TABLE_ON_Q : GR_FOG_DISABLE);
  grDepthMask(light_map ? FXTRUE : FXFALSE);
}

// The outline of a column, as radius and height.
constexpr std::array<std::array<float, 2>, 8> kProfile = {
    {{0.85F, 0}, {0.85F, 0.3F}, {0.6F, 0.5F}, {0.57F, 3}, {0.5F, 5.5F}, {0.8F, 5.8F}, {0.8F, 6}, {0, 6}}};

void draw_column(const Camera& camera, float turns) {
  const auto point = [&](int facet, size_t ring) {
    const auto [radius, height] = kProfile.at(ring);
    return Point{on_circle(turns, kRingRadius, height) + on_circle(turns + share(facet, kFacets), radius, 0),
                 {3 * share(facet, kFacets), height / 2},
                 {share(facet, kFacets), height / kColumnHeight}};
  };
  for (size_t ring = 0; ring + 1 < kProfile.size(); ++ring) {
    for (int facet = 0; facet < kFacets; ++facet) {
      camera.draw({point(facet, ring), point(facet + 1, ring), point(facet + 1, ring + 1), point(facet, ring + 1)});
    }
  }
}

// The stretch of the ring of stone that rests on two columns.
void draw_lintel(const Camera& camera, int column) {
  // Radius, height, and the place in the columns' light map whose light is taken.
  constexpr std::array<std::array<float, 3>, 5> kSection = {
      {{6.3F, 6.9F, 0.36F}, {6.3F, 6, 0.5F}, {7.7F, 6, 0.27F}, {7.7F, 6.9F, 0.1F}, {6.3F, 6.9F, 0.2F}}};
  const auto point = [&](int end, size_t corner) {
    const auto [radius, height, light] = kSection.at(corner);
    return Point{on_circle(share(column + end, kColumns), radius, height),
                 {static_cast<float>(corner) / 3, static_cast<float>(end)},
                 {light, 0.85F}};
  };
  for (size_t side = 0; side + 1 < kSection.size(); ++side)
    camera.draw({point(0, side), point(1, side), point(1, side + 1), point(0, side + 1)});
}

void draw_crystal(const Camera& camera, float seconds) {
  constexpr int kSides = 6;
  const Vec centre = kCrystal + Vec{0, 0.2F * std::sin(2 * seconds), 0};
  const auto rim = [&](int side) { return centre + on_circle(share(side, kSides) + seconds / 6, 0.85F, 0); };
  for (const bool far_side : {true, false}) {
    for (int face = 0; face < 2 * kSides; ++face) {
      const Vec tip = centre + Vec{0, face < kSides ? 1.7F : -1.7F, 0};
      const Vec outward = unit(rim(face) + rim(face + 1) + tip * 0.5F - centre * 2.5F);
      if ((dot(outward, camera.eye() - tip) < 0) != far_side) continue;
      const Vec color =
          mix({0.95F, 0.25F, 0.05F}, {1, 0.85F, 0.4F}, 0.5F + 0.5F * dot(outward, unit(camera.right() + camera.up())));
      camera.draw({{rim(face), {}, {}, color, 0.7F},
                   {rim(face + 1), {}, {}, color, 0.7F},
                   {tip, {}, {}, {1, 0.95F, 0.8F}, 0.85F}});
    }
  }
}

void draw_sprite(const Camera& camera, Vec centre, float radius, Vec color) {
  const auto corner = [&](float u, float v) {
    return Point{
        centre + camera.right() * ((2 * u - 1) * radius) + camera.up() * ((2 * v - 1) * radius), {u, v}, {}, color};
  };
  camera.draw({corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)});
}

}  // namespace

Scene::Scene()
    : tiles_(GR_TMU0, GR_LOD_LOG2_256, GR_TEXFMT_RGB_565, paint_tiles),
      stone_(GR_TMU0, GR_LOD_LOG2_128, GR_TEXFMT_RGB_565, paint_stone),
      sky_(GR_TMU0, GR_LOD_LOG2_256, GR_TEXFMT_RGB_565, paint_sky),
      glow_(GR_TMU0, GR_LOD_LOG2_64, GR_TEXFMT_ALPHA_8, paint_glow),
      floor_light_(GR_TMU1, GR_LOD_LOG2_256, GR_TEXFMT_RGB_565, paint_floor_light),
      column_light_(GR_TMU1, GR_LOD_LOG2_32, GR_TEXFMT_RGB_565, paint_column_light) {
  declare_vertex_layout();
  for (const GrChipID_t tmu : {GR_TMU0, GR_TMU1}) {
    grTexFilterMode(tmu, GR_TEXTUREFILTER_BILINEAR, GR_TEXTUREFILTER_BILINEAR);
    grTexMipMapMode(tmu, GR_MIPMAP_NEAREST, FXFALSE);
  }
  grTexCombine(GR_TMU1, GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_FUNCTION_LOCAL,
               GR_COMBINE_FACTOR_NONE, FXFALSE, FXFALSE);
  grAlphaCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  grDepthBufferMode(GR_DEPTHBUFFER_WBUFFER);
  grDepthBufferFunction(GR_CMP_LESS);
  std::array<GrFog_t, 64> fog{};
  guFogGenerateExp2(fog.data(), 0.024F);
  grFogTable(fog.data());
  grFogColorValue(kFogColor);
}

void Scene::draw(float seconds) const {
  const Camera camera(
      on_circle(0.05F + seconds / 40, 17.5F - 1.5F * std::sin(seconds / 2), 3.7F + 0.6F * std::sin(seconds)),
      {0, 2.3F, 0});
  grDepthMask(FXTRUE);
  grBufferClear(kFogColor, 0, 0xFFFF);
  // The floor is a little transparent, and under it hangs the world upside down.
  for (const Camera& view : {camera.reflected(), camera}) {
    draw_sky(view);
    if (view.eye().y > 0) draw_floor(view);
    draw_columns(view);
    draw_lights(view, seconds);
  }
}

void Scene::draw_sky(const Camera& camera) const {
  constexpr int kSegments = 24;
  use_textures(false, GR_BLEND_ONE, GR_BLEND_ZERO);
  grTexClampMode(GR_TMU0, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_CLAMP);
  sky_.bind();
  const auto point = [&](int segment, float v) {
    return Point{camera.eye() + on_circle(share(segment, kSegments), 400, 210 * (1 - v)),
                 {4 * share(segment, kSegments), v}};
  };
  for (int i = 0; i < kSegments; ++i) camera.draw({point(i, 0), point(i + 1, 0), point(i + 1, 1), point(i, 1)});
  grTexClampMode(GR_TMU0, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_WRAP);
}

void Scene::draw_columns(const Camera& camera) const {
  use_textures(true, GR_BLEND_ONE, GR_BLEND_ZERO);
  stone_.bind();
  column_light_.bind();
  for (int column = 0; column < kColumns; ++column) {
    draw_column(camera, share(column, kColumns));
    draw_lintel(camera, column);
  }
}

void Scene::draw_floor(const Camera& camera) const {
  constexpr int kCells = 12;
  constexpr float kCell = 16;
  use_textures(true, GR_BLEND_SRC_ALPHA, GR_BLEND_ONE_MINUS_SRC_ALPHA);
  tiles_.bind();
  floor_light_.bind();
  for (int cell = 0; cell < kCells * kCells; ++cell) {
    const auto corner = [&](int dx, int dz) {
      const Vec at =
          Vec{share(cell % kCells + dx, kCells) - 0.5F, 0, share(cell / kCells + dz, kCells) - 0.5F} * (kCells * kCell);
      return Point{at,
                   Vec{static_cast<float>(dx), static_cast<float>(dz)} * 4,
                   {at.x / kLitFloor + 0.5F, at.z / kLitFloor + 0.5F},
                   {1, 1, 1},
                   0.76F};
    };
    camera.draw({corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)});
  }
}

void Scene::draw_lights(const Camera& camera, float seconds) const {
  constexpr int kSparks = 70;
  use_textures(false, GR_BLEND_ONE, GR_BLEND_ONE);
  glow_.bind();
  draw_sprite(camera, kCrystal + unit(camera.eye() - kCrystal) * 1.5F, 4.5F + 0.2F * std::sin(5 * seconds),
              kFirelight * 0.8F);
  for (int spark = 0; spark < kSparks; ++spark) {
    const float age = std::fmod(scatter(spark, 0) + seconds / 5, 1.0F);
    const Vec at = on_circle(scatter(spark, 1) + age / 2, 1.2F + 3.5F * age * scatter(spark, 2), 0.4F + 8 * age);
    draw_sprite(camera, at, 0.26F, Vec{1, 0.8F, 0.45F} * std::sin(age * kTurn / 2));
  }
  grColorCombine(GR_COMBINE_FUNCTION_LOCAL, GR_COMBINE_FACTOR_NONE, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE,
                 FXFALSE);
  grAlphaBlendFunction(GR_BLEND_SRC_ALPHA, GR_BLEND_ONE_MINUS_SRC_ALPHA, GR_BLEND_ONE, GR_BLEND_ZERO);
  draw_crystal(camera, seconds);
}

}  // namespace temple
