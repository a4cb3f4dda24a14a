// A pixel's history in sentences for someone who does not know the chip.
#pragma once

#include <string>

#include "replayer/analysis/history.h"

namespace glidetrace::inspector {

// "written", "rejected by the depth test", "cleared".
std::string outcome_of(const PixelEvent& event);
// The last event that changed the colour, or else the last that was written.
std::optional<size_t> deciding_event(const PixelHistory& history);
// The call of the first event after a call, or of the last before it. Forward from beyond the last it is that of the
// deciding event, and from the last itself that of the first.
std::optional<uint64_t> neighbouring_event(const PixelHistory& history, uint64_t call, bool forward);

}  // namespace glidetrace::inspector
