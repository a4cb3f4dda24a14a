// The mistakes that the whole trace makes, as far as it has been read.
#pragma once

#include "inspector/panels/panel_context.h"

namespace glidetrace::inspector {

void draw_lint_panel(PanelContext& context);

}  // namespace glidetrace::inspector
