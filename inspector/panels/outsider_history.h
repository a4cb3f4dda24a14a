// What a driver or a screenshot has at the picked pixel, beside what side A has there.
#pragma once

#include "inspector/model/outsider.h"
#include "inspector/panels/panel_context.h"

namespace glidetrace::inspector {

void draw_outsider_history(const PanelContext& context, const Outsider& outsider);

}  // namespace glidetrace::inspector
