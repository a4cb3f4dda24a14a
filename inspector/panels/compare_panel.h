// Two traces at the same draw, side by side or as their difference.
#pragma once

#include "inspector/model/comparison.h"
#include "inspector/panels/panel_context.h"
#include "inspector/ui/picture_view.h"
#include "replayer/frame/buffer_picture.h"

namespace glidetrace::inspector {

class ComparePanel {
 public:
  // `comparison` is null if there is no second trace.
  void draw(PanelContext& context, Comparison* comparison, const Look& look);

  // The difference, as it was last shown.
  const Picture& difference() const { return difference_; }

 private:
  void take_views(const std::array<std::shared_ptr<const FrameView>, 2>& views, const Look& look);
  void draw_picture(PanelContext& context, size_t which, ImVec2 size);

  bool shows_difference_ = false;
  Viewport viewport_;
  std::array<std::shared_ptr<const FrameView>, 2> views_;
  Look look_;
  std::array<Picture, 2> pictures_;
  Picture difference_;
  std::array<GlImage, 3> images_;  // the two, and their difference
  std::string summary_;
  std::optional<Pixel> pointed_;
};

}  // namespace glidetrace::inspector
