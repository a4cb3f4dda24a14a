#include "tests/conformance/client/world.h"

#include <array>

namespace title {
namespace {

struct ViewPoint {
  float x, y, distance, s0, t0, s1, t1, light, alpha;
};

using Polygon = std::vector<ViewPoint>;

struct Plane {
  float x, y, distance, offset;

  // Negative outside the view.
  float side(const ViewPoint& p) const { return x * p.x + y * p.y + distance * p.distance + offset; }
};

constexpr std::array<Plane, 5> kViewPlanes = {
    {{0, 0, 1, -1}, {1, 0, .8F, 0}, {-1, 0, .8F, 0}, {0, 1, .6F, 0}, {0, -1, .6F, 0}}};

ViewPoint mix(const ViewPoint& from, const ViewPoint& to, float share) {
  const auto along = [&](float ViewPoint::*field) { return from.*field + share * (to.*field - from.*field); };
  return {along(&ViewPoint::x),  along(&ViewPoint::y),     along(&ViewPoint::distance),
          along(&ViewPoint::s0), along(&ViewPoint::t0),    along(&ViewPoint::s1),
          along(&ViewPoint::t1), along(&ViewPoint::light), along(&ViewPoint::alpha)};
}

Polygon clip(const Polygon& polygon, const Plane& plane) {
  Polygon kept;
  for (size_t i = 0; i < polygon.size(); ++i) {
    const ViewPoint& from = polygon[i];
    const ViewPoint& to = polygon[(i + 1) % polygon.size()];
    const float start = plane.side(from);
    const float end = plane.side(to);
    if (start >= 0) kept.push_back(from);
    if ((start >= 0) != (end >= 0)) kept.push_back(mix(from, to, start / (start - end)));
  }
  return kept;
}

Vertex project(const ViewPoint& p) {
  const float oow = 1 / p.distance;
  return {.x = snap(kWidth / 2.F + kFocalLength * p.x * oow),
          .y = snap(kHeight / 2.F - kFocalLength * p.y * oow),
          .r = p.light,
          .g = p.light,
          .b = p.light,
          .ooz = 65535 * oow,
          .a = p.alpha,
          .oow = oow,
          .tmu0 = {p.s0 * oow, p.t0 * oow, oow},
          .tmu1 = {p.s1 * oow, p.t1 * oow, oow}};
}

// Adds what is in view of a convex polygon, as a fan.
void add(Batch& batch, Polygon polygon) {
  for (const Plane& plane : kViewPlanes) polygon = clip(polygon, plane);
  for (size_t i = 2; i < polygon.size(); ++i) {
    for (const size_t corner : {size_t{0}, i - 1, i}) batch.triangles.push_back(project(polygon[corner]));
  }
}

Batch sky(float time) {
  Batch batch{Batch::Kind::kSky, kSkyTexture};
  const float drift = time * .7F;
  add(batch, {{-4000, -3000, 4000, drift, 0, 0, 0, 240, 240},
              {4000, -3000, 4000, drift + 256, 0, 0, 0, 240, 240},
              {4000, 3000, 4000, drift + 256, 256, 0, 0, 200, 240},
              {-4000, 3000, 4000, drift, 256, 0, 0, 200, 240}});
  return batch;
}

// One batch for each texture.
Batches terrain(float time) {
  Batches batches;
  for (int texture = 0; texture < kTerrainTextures; ++texture) batches.push_back({Batch::Kind::kTerrain, texture});
  const float eye_x = 9 * wave(time / 310);
  const float eye_z = time * .83F;
  const int first_row = int(eye_z / 4);
  for (int row = first_row; row < first_row + 56; ++row) {
    const int light_map_z = 4 * (row / 32 * 32);
    for (int column = -48; column < 48; ++column) {
      const auto corner = [&](int dx, int dz) {
        const float x = 4.F * (column + dx);
        const float z = 4.F * (row + dz);
        const float height = 5 * wave(x / 53) * wave(z / 67) + 1.5F * wave(x / 19 + z / 23) + x * x / 260;
        const float distance = z - eye_z;
        return ViewPoint{.x = x - eye_x,
                         .y = height - 11 + distance / 4,
                         .distance = distance,
                         .s0 = 256.F * dx,
                         .t0 = 256.F * dz,
                         .s1 = (x + 192) * 2,
                         .t1 = (z - light_map_z) * 2,
                         .light = 200 + 40 * wave(x / 31 + z / 41),
                         .alpha = 240};
      };
      Batch& batch = batches[(row / 3 * 5 + (column + 48) / 3 * 3) % kTerrainTextures];
      add(batch, {corner(0, 0), corner(1, 0), corner(1, 1)});
      add(batch, {corner(0, 0), corner(1, 1), corner(0, 1)});
    }
  }
  return batches;
}

Batch smoke(float time) {
  Batch batch{Batch::Kind::kSmoke, kSmokeTexture};
  Random random(77);
  for (int puff = 0; puff < 60; ++puff) {
    const float z = random.between(14, 70);
    const float home_x = random.between(-22, 22);
    const float phase = random.between(0, 1);
    const float x = home_x + 3 * wave(phase + time / 90);
    const float y = z / 4 - 3 + 4 * wave(phase + time / 140);
    add(batch, {{x - 3, y - 3, z, 0, 0, 0, 0, 240, 150},
                {x + 3, y - 3, z, 256, 0, 0, 0, 240, 150},
                {x + 3, y + 3, z, 256, 256, 0, 0, 240, 150},
                {x - 3, y + 3, z, 0, 256, 0, 0, 240, 150}});
  }
  return batch;
}

uint16_t smoke_texel(float u, float v) {
  const float density = 1 - 4 * ((u - .5F) * (u - .5F) + (v - .5F) * (v - .5F));
  return uint16_t((density > 0 ? int(density * 15) : 0) << 12 | 0xECA);
}

}  // namespace

int world_texture_log2(int texture) {
  if (texture < kTerrainTextures) return 7;
  return texture == kSkyTexture ? 8 : 6;
}

std::vector<uint16_t> world_texture(int texture) {
  Random random(900 + texture);
  std::array tint = {random.between(.5F, 1), random.between(.5F, 1), random.between(.4F, .9F)};
  if (texture == kLightMap) tint.fill(1);
  const int largest = 1 << world_texture_log2(texture);
  const auto surface_texel = [&](float u, float v, int side) {
    const float grain = texture < kTerrainTextures ? random.between(-.12F, .12F) * side / largest : 0;
    const float level = .68F + .19F * wave(u * (1 + texture % 3)) * wave(v * 2 + wave(u) / 4) + grain;
    return uint16_t(int(level * tint[0] * 31) << 11 | int(level * tint[1] * 63) << 5 | int(level * tint[2] * 31));
  };
  std::vector<uint16_t> texels;
  for (int side = largest; side > 0; side /= 2) {
    for (int y = 0; y < side; ++y) {
      for (int x = 0; x < side; ++x) {
        const float u = (x + .5F) / side;
        const float v = (y + .5F) / side;
        texels.push_back(texture == kSmokeTexture ? smoke_texel(u, v) : surface_texel(u, v, side));
      }
    }
  }
  return texels;
}

Batches world_frame(int frame) {
  const auto time = float(frame);
  Batches batches = terrain(time);
  batches.insert(batches.begin(), sky(time));
  batches.push_back(smoke(time));
  return batches;
}

}  // namespace title
