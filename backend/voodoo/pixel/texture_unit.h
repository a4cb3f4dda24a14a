// A TMU: perspective division, LOD, filtering, and its combine unit.
#pragma once

#include <array>

#include "backend/voodoo/pixel/pipeline.h"
#include "backend/voodoo/pixel/texel.h"
#include "backend/voodoo/set_up/triangle.h"

namespace glidetrace {

struct TexelTap {
  int s = 0;
  int t = 0;
  Color color;
};

// What a TMU did for one pixel.
struct TextureStory {
  int s = 0;  // in texels of level 0, with 8 fraction bits
  int t = 0;
  int lod = 0;  // biased and clamped
  int level = 0;
  int tap_count = 0;
  std::array<TexelTap, 4> taps;
  Color filtered;
  bool keyed_out = false;
  Color output;
};

// s and t are held within this many texels, with their 8 fraction bits.
constexpr float kTexelCoordinateLimit = 0x1p30F;

// The fraction of log2(1 + index / 128), in 256ths.
int log2_fraction(int index);

// The pixel is `column` and `row` from the origin of `planes`; `lod_threshold` is the 4x4 dither pattern there.
TextureStory run_texture_unit(const TextureUnit& unit, const TexelSource& texels, const TexturePlanes& planes,
                              int column, int row, int lod_threshold, Color upstream, Color iterated);

}  // namespace glidetrace
