// Every frame: buttons to play and step, thumbnails, and a graph to scrub on.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/gl_image.h"

namespace glidetrace::inspector {

class TimelinePanel {
 public:
  void draw(PanelContext& context, bool is_playing);

 private:
  void draw_controls(PanelContext& context, bool is_playing);
  void draw_thumbnails(Inspection& trace, ImVec2 size);
  void draw_graph(Inspection& trace, ImVec2 size);

  std::optional<Cost> cost_;  // until the first frame tells whether the trace has times
  std::string typed_frame_;
  GlImages<uint64_t> thumbnails_;
  int64_t leftmost_ = 0;  // frame
  std::optional<uint64_t> centred_on_;
};

}  // namespace glidetrace::inspector
