// Rebuilding the index of a trace that has none.
#pragma once

#include "format/base/progress.h"
#include "format/trace/trace_file.h"

namespace glidetrace {

struct Survey {
  Index index;
  Ending ending;
};

// An index made by reading all that is readable. A stored one gives only the fate, and is bad if it differs.
Survey recount(const Path& path, const Progress& progress = ignore_progress);
// The stored index, unchecked, or else that.
Survey survey(const Path& path);

// The segments that are whole, up to the first that is not.
struct WholeSegments {
  IndexBuilder index;
  uint64_t count = 0;
  uint64_t end = 0;
};
// For a trace that has a journal. Throws Error if it is damaged.
WholeSegments find_whole_segments(const Path& path);

// Compresses what a dead writer left in its journal, and adds the index. Does nothing to any other file, or to one
// whose writer is alive. The trace stays readable at every step.
void finish_abandoned_trace(const Path& path);

// Adds to the index how the title ended, unless it names a cause already. It too leaves other files alone.
void record_fate(const Path& path, Fate::Cause cause, uint32_t code);

}  // namespace glidetrace
