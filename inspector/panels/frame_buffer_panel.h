// A buffer as of the selected call.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/picture_view.h"
#include "replayer/frame/buffer_picture.h"

namespace glidetrace::inspector {

class FrameBufferPanel {
 public:
  void draw(PanelContext& context);
  // Returns false if the action is none of its own.
  bool handle(PanelContext& context, Action action);

  const Look& look() const { return look_; }

 private:
  void draw_tools(PanelContext& context);
  void draw_depth_range(const FrameView& view);
  void ask_for_pixel(PanelContext& context);
  ValueRange automatic_range(const FrameView& view) const;

  Look look_;
  Viewport viewport_;
  GlImage image_;
  std::pair<std::shared_ptr<const FrameView>, Look> shown_;
};

}  // namespace glidetrace::inspector
