// A ring of columns around a glowing crystal, on a polished floor at dusk.
#pragma once

#include "geometry.h"
#include "textures.h"

namespace temple {

class Scene {
 public:
  // Downloads the textures and sets the state that never changes.
  Scene();

  void draw(float seconds) const;

 private:
  void draw_sky(const Camera& camera) const;
  void draw_columns(const Camera& camera) const;
  void draw_floor(const Camera& camera) const;
  void draw_lights(const Camera& camera, float seconds) const;

  Texture tiles_;
  Texture stone_;
  Texture sky_;
  Texture glow_;
  Texture floor_light_;
  Texture column_light_;
};

}  // namespace temple
