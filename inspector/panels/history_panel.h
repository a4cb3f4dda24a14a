// All that touched the picked pixel, and one event of it stage by stage.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/long_list.h"

namespace glidetrace::inspector {

class HistoryPanel {
 public:
  void draw(PanelContext& context);
  // The first of the event in focus.
  void show_texel(PanelContext& context) const;

 private:
  // The event of the selected call if it has one, or else the one that shows.
  std::optional<size_t> event_in_focus(const Inspection& trace) const;

  LongList list_;
  size_t clicked_ = 0;  // tells the events of one call apart
  std::optional<size_t> followed_;
};

}  // namespace glidetrace::inspector
