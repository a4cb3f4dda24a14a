// A whole trace through edits and replaced textures.
#pragma once

#include "format/base/progress.h"
#include "format/trace/trace_reader.h"
#include "replayer/frame/edits.h"

namespace glidetrace {

// `reader` has read nothing yet. Returns how many calls each edit concerned. Throws Error.
std::vector<uint64_t> play_edited(TraceReader& reader, const Edits& edits, TextureReplacements& replacements,
                                  const Progress& progress, const CallSink& sink);

}  // namespace glidetrace
