// The colour of a lit vertex.
#pragma once

#include "backend/iris/story.h"

namespace glidetrace::iris {

// Those of the current window, in eye coordinates.
class Lights {
 public:
  explicit Lights(const Machine& machine);

  bool is_two_sided() const { return model_.is_two_sided; }
  Vector3 normal_in_eye(const Vector3& normal) const;
  // With the material as it is now.
  Shade shade(const Vertex& vertex, bool is_back, LightingStory* story = nullptr) const;

 private:
  struct Placed {
    int number;
    Light light;      // its position is a direction of unit length if it is infinite, and has a w of 1 otherwise
    Vector3 halfway;  // between that direction and an infinite viewer's
    float spot_cosine;
  };

  const Lighting& lighting_;
  bool is_rgb_;
  const Material* back_material_;
  LightingModel model_;
  Transform normal_matrix_;
  bool normalizes_;
  BoundedStack<Placed, kMaxLights> placed_;
};

// With the position and the spot's direction that it has under this ModelView matrix.
Light in_eye(Light light, const Transform& view);

}  // namespace glidetrace::iris
