// The controls above a picture. Each goes on in the line of the last item, if there is room.
#pragma once

#include <functional>

#include "inspector/model/viewport.h"
#include "inspector/ui/actions.h"
#include "replayer/frame/buffer_picture.h"

namespace glidetrace::inspector {

// Red, green, blue and perhaps alpha. A right click shows one alone.
void channel_buttons(std::span<bool> channels);
// Returns whether it was dragged.
bool range_control(ValueRange& range, int most);
// That, and a button that goes from the whole range to the automatic one and back.
void color_range_control(ValueRange& range, const std::function<ValueRange()>& automatic);
void zoom_buttons(Viewport& viewport);

// Around the pixel, if there is one. Returns false if the action is not one of zooming.
bool handle_zoom(Viewport& viewport, Action action, std::optional<Pixel> pixel);

}  // namespace glidetrace::inspector
