// A frame's triangles drawn again from another point of view, with their own textures and blending.
#pragma once

#include "replayer/analysis/eye_space.h"
#include "replayer/frame/frame_view.h"

namespace glidetrace {

// It circles a point in front of the title's camera, which is where the default puts it.
struct Camera {
  float yaw = 0;  // in radians
  float pitch = 0;
  // In units of the distance of that point from the title's camera.
  float distance = 1;
  std::array<float, 3> shift{};

  // By parts of the picture's half width.
  void pan(float right, float up);
  bool operator==(const Camera&) const = default;
};

// The title's camera, as far as a frame tells.
struct Scene {
  float distance = 1;
  std::optional<Frustum> frustum;
  Rect viewport;  // of that
};

class FreeCamera {
 public:
  FreeCamera(const Header& header, const RasterOptions& options) : gpu_(make_gpu(header, options)) {}

  // The frame up to the end of the request, with its draws and the title's field of view outlined. Nothing is culled
  // or fogged. Overlay::kWireframe outlines all triangles.
  Picture draw(const ViewRequest& request, const Camera& camera, const Interrupt& interrupt);

 private:
  std::unique_ptr<Gpu> gpu_;
  std::optional<uint64_t> measured_frame_;
  Scene scene_;
  Size screen_;
};

}  // namespace glidetrace
