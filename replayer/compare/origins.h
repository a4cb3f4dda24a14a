// How two traces came about: what can make their pictures differ although their calls do not.
#pragma once

#include "format/base/text.h"
#include "format/call_set.h"
#include "replayer/compare/compared_values.h"

namespace glidetrace {

// Only those that differ: facts of the headers, and then answers that each title was given alike whenever it asked.
// The first frames are read for those, and the ones in `frames`. Throws Error if a trace cannot be opened.
std::vector<ComparedValue> compare_origins(const Path& a, const Path& b, const CallSet& frames);

// Empty if there is none.
std::string origins_text(std::span<const ComparedValue> origins);

}  // namespace glidetrace
