#pragma once

#include <string>
#include <vector>

#include "format/trace/index.h"
#include "replayer/analysis/provenance.h"

namespace glidetrace {

// All that it takes to play a trace from just before the first call of a frame.
struct FrameStart {
  uint64_t frame = 0;
  uint64_t call = 0;
  std::vector<Index::Segment> segments;  // those of TraceReader::seek_before()
  Snapshot snapshot;
  std::vector<std::string> warnings;  // of the calls before it
};

}  // namespace glidetrace
