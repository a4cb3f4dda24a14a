// The word `last`, where a frame or a call is named.
#pragma once

#include <string>
#include <string_view>

#include "format/base/text.h"
#include "replayer/cli/command.h"

namespace glidetrace {

// A number, a range or a set, with the number of the trace's last frame or call for each `last`. The trace is opened
// only if there is one. Throws Error.
std::string with_last_as_number(std::string_view text, Unit unit, const Path& trace);

}  // namespace glidetrace
