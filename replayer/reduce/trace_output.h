// A trace that is made from another, and appears whole or not at all.
#pragma once

#include "format/call.h"
#include "format/trace/fate.h"
#include "format/trace/header.h"
#include "replayer/output/output_file.h"

namespace glidetrace {

class TraceOutput {
 public:
  // Throws Error if `path` is `input`, or exists and is not to be replaced.
  TraceOutput(const Path& path, const Path& input, bool replace);

  // Writes the calls that `produce` gives its sink, and returns the size of the file.
  uint64_t write(const Header& header, const CallSource& produce);
  // For the index, before write() ends.
  void note_fate(const Fate& fate) { fate_ = fate; }

 private:
  Path path_;
  OutputFile file_;
  Fate fate_;
};

}  // namespace glidetrace
