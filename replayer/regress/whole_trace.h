#pragma once

#include "format/base/error.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

// At the end of a trace. One that has lost calls cannot vouch for anything, so that is an Error.
inline void require_whole_trace(const TraceReader& reader) {
  if (reader.ending().loses_calls())
    throw Error("{}", describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read()));
}

}  // namespace glidetrace
