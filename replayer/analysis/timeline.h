// A trace that can be played to any call, forward or back. It keeps checkpoints of what it has passed over.
#pragma once

#include <map>
#include <optional>

#include "backend/raster/choose.h"
#include "backend/voodoo.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

class Timeline {
 public:
  static constexpr size_t kDefaultBudget = 512 * kMebibyte;

  // `budget` bounds the memory of the checkpoints. Throws Error if the trace cannot be opened.
  Timeline(const Path& trace, const RasterOptions& options, size_t budget = kDefaultBudget);

  // Plays the next call and returns it, or null at the end.
  const Call* step();
  // Afterwards exactly the calls before this one have been played, or a run of queries that holds it. Returns false if
  // the trace has fewer.
  bool seek(uint64_t call);
  // To just before the frame's first call.
  bool seek_frame(uint64_t frame);

  const TraceReader& reader() const { return *reader_; }
  Voodoo& voodoo() { return voodoo_; }

  // All the calls that it has played, to measure seeking by.
  uint64_t work() const { return work_; }
  size_t checkpoint_bytes() const { return bytes_; }

 private:
  using Checkpoints = std::map<uint64_t, Machine>;  // by the frame that they come before

  void note_frame_start();
  void count_bytes();
  void restore(uint64_t call, const Machine& machine);

  std::optional<TraceReader> reader_;
  Voodoo voodoo_;
  std::vector<uint64_t> frame_starts_{0};  // of those that have been reached
  Checkpoints checkpoints_;
  std::optional<std::pair<uint64_t, Machine>> visited_;  // the start of the frame that was last gone back to
  size_t budget_;
  size_t bytes_ = 0;
  uint64_t interval_ = 8;  // in frames
  uint64_t work_ = 0;
};

}  // namespace glidetrace
