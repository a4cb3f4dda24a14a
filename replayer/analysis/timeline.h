// A trace that can be played to any call, forward or back. It keeps checkpoints of what it has passed over.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "replayer/analysis/checkpoints.h"
#include "replayer/playback/player.h"

namespace glidetrace {

// Long work calls this every few milliseconds. It may throw, to end the work between two calls.
using Interrupt = std::function<void()>;
constexpr uint64_t kCallsBetweenInterrupts = 256;

class Timeline {
 public:
  // `budget` bounds the memory of the checkpoints. Throws Error if the trace cannot be opened.
  Timeline(const Path& trace, const RasterOptions& options, size_t budget = Checkpoints::kDefaultBudget,
           Progress progress = ignore_progress);
  // At the start of the same trace, and with the same checkpoints. One thread at a time may use the two.
  Timeline(const Timeline& other, const RasterOptions& options, Interrupt interrupt, Progress progress);

  // Plays the next call and returns it, or null at the end. `before` sees it first.
  const Call* step(const std::function<void(const Call&)>& before = nullptr);
  // Afterwards exactly the calls before this one have been played, or a run of queries that holds it. Returns false if
  // the trace has fewer.
  bool seek(uint64_t call);
  // To just before the frame's first call.
  bool seek_frame(uint64_t frame);
  // For a call that the trace lacks, that of its last.
  uint64_t frame_of(uint64_t call);

  const TraceReader& reader() const { return player_.reader(); }
  Gpu& gpu() { return player_.gpu(); }
  Snapshot snapshot() { return {gpu().finished().copy(), provenance_}; }
  // Whether the last call did.
  bool changed_state() const { return changed_state_; }

  const Checkpoints& checkpoints() const { return *checkpoints_; }
  // All the calls that it has played, to measure seeking by.
  uint64_t work() const { return work_; }

 private:
  void restore(uint64_t frame, const Snapshot& snapshot);

  Player player_;
  Provenance provenance_;
  std::shared_ptr<Checkpoints> checkpoints_;
  std::optional<std::pair<uint64_t, Snapshot>> visited_;  // the start of the frame that was last gone back to
  Interrupt interrupt_;
  bool changed_state_ = false;
  bool is_between_frames_ = true;
  uint64_t work_ = 0;
};

}  // namespace glidetrace
