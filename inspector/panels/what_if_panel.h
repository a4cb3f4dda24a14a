// The edits that are in force.
#pragma once

#include "inspector/panels/panel_context.h"

namespace glidetrace::inspector {

void draw_what_if_panel(PanelContext& context);

}  // namespace glidetrace::inspector
