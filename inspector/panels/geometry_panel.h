// The frame's triangles from a camera that the mouse moves.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/gl_image.h"

namespace glidetrace::inspector {

class GeometryPanel {
 public:
  void draw(PanelContext& context);

 private:
  static constexpr Camera kFirstCamera{0.6F, 0.45F, 1.8F};

  Camera camera_ = kFirstCamera;
  std::shared_ptr<const Picture> shown_;
  GlImage image_;
};

}  // namespace glidetrace::inspector
