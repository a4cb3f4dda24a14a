// Textures that are painted by formula.
#pragma once

#include <glide.h>

#include <functional>

#include "geometry.h"

namespace temple {

class Texture {
 public:
  // The colour at (u, v), each from 0 to 1.
  using Paint = std::function<Vec(float u, float v)>;

  // Downloads a square mipmap to the next free place of a TMU. GR_TEXFMT_ALPHA_8 takes its alpha from red.
  Texture(GrChipID_t tmu, GrLOD_t size_log2, GrTextureFormat_t format, const Paint& paint);

  void bind() const;

 private:
  GrChipID_t tmu_;
  FxU32 address_;
  GrTexInfo info_;
};

float smooth_step(float from, float to, float value);
// Between 0 and 1, and the same for the same numbers.
float scatter(int a, int b);

Vec paint_tiles(float u, float v);
Vec paint_stone(float u, float v);
Vec paint_sky(float u, float v);
Vec paint_glow(float u, float v);

}  // namespace temple
