// What a trace holds, without taking its index's word for it.
#pragma once

#include "format/trace/scan.h"

namespace glidetrace {

// As recount(), but the cache remembers of a large trace that its index was right.
Survey checked_survey(const Path& trace, const Progress& progress);

}  // namespace glidetrace
