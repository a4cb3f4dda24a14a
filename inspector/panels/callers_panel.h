// The frame's draws, grouped by the code that made them.
#pragma once

#include "inspector/panels/panel_context.h"
#include "inspector/ui/long_list.h"

namespace glidetrace::inspector {

class CallersPanel {
 public:
  void draw(PanelContext& context);

 private:
  LongList list_;
};

}  // namespace glidetrace::inspector
