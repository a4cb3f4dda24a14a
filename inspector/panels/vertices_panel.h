// The vertices of the selected draw. The chosen one is marked on the picture.
#pragma once

#include "inspector/panels/panel_context.h"

namespace glidetrace::inspector {

class VerticesPanel {
 public:
  void draw(PanelContext& context);

 private:
  void draw_rows(PanelContext& context, size_t first, size_t count);

  int page_ = 0;
  std::optional<size_t> followed_;
};

}  // namespace glidetrace::inspector
