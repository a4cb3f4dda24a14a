// Draws the world through Glide.
#pragma once

#include <array>

#include "tests/conformance/client/client.h"
#include "tests/conformance/client/world.h"

namespace title {

// With a grDrawTriangle for each, as most titles do.
void draw_triangles(const Batch& batch);

class GlideWorld {
 public:
  // Downloads the textures and sets the state, so the window has to be open.
  GlideWorld();

  void draw_frame(const Batches& batches);

 private:
  struct Loaded {
    GrTexInfo info;
    FxU32 address;
  };

  void bind(GrChipID_t tmu, int texture);

  std::array<Loaded, kWorldTextures> textures_{};
};

}  // namespace title
