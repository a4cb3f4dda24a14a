// A frame like a game's: a sky, light-mapped terrain in fog, and blended smoke. It knows no graphics API.
#pragma once

#include <vector>

#include "tests/conformance/client/geometry.h"

namespace title {

// The terrain's textures are numbered from 0.
constexpr int kTerrainTextures = 8, kSkyTexture = 8, kSmokeTexture = 9, kLightMap = 10, kWorldTextures = 11;

// How far the screen is from the eye, in pixels.
constexpr float kFocalLength = 400;

struct Batch {
  enum class Kind : uint8_t { kSky, kTerrain, kSmoke };

  Kind kind;
  int texture;
  std::vector<Vertex> triangles;
};

using Batches = std::vector<Batch>;

int world_texture_log2(int texture);

// Every level of a square, down to one texel: RGB 565, or ARGB 4444 for the smoke.
std::vector<uint16_t> world_texture(int texture);

Batches world_frame(int frame);

}  // namespace title
