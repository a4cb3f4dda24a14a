// A picture that the wheel zooms and a drag pans.
#pragma once

#include "inspector/model/viewport.h"
#include "inspector/ui/gl_image.h"

namespace glidetrace::inspector {

// Until it is destroyed, what is drawn is clipped to it.
class PictureView {
 public:
  PictureView(const char* id, const GlImage& image, Viewport& viewport, ImVec2 size);
  PictureView(const PictureView&) = delete;
  PictureView& operator=(const PictureView&) = delete;
  ~PictureView() { ImGui::PopClipRect(); }

  std::optional<Pixel> hovered() const { return hovered_; }
  std::optional<Pixel> clicked() const { return is_clicked_ ? hovered_ : std::nullopt; }

  ImVec2 to_window(ScreenPosition at) const;
  void mark(Pixel pixel) const;

 private:
  void draw_grid(Size picture) const;

  const Viewport& viewport_;
  ImVec2 centre_;
  std::optional<Pixel> hovered_;
  bool is_clicked_ = false;
};

}  // namespace glidetrace::inspector
