// Finds the start of any frame, with the pixels of a full replay and with as little drawing as it can.
//
// It skims to a few frames before, and probes whether drawing from there paints over all that the skim has left in
// doubt. If so it draws from there, and if not from further back: at worst from the last start that was certain.
#pragma once

#include "replayer/playback/player.h"
#include "replayer/seek/seek_cache.h"

namespace glidetrace {

class Seeker {
 public:
  // Throws Error if the trace cannot be opened.
  Seeker(const Path& trace, const RasterOptions& options, const CacheOptions& cache, Progress progress);

  // For a frame that the trace lacks, this is the start of what follows its last.
  FrameStart reach(uint64_t frame, Need need);
  // For a call that the trace lacks, that of its last. A wrong index makes it wrong.
  uint64_t frame_of(uint64_t call);

  // How many it has drawn or probed, and how many it has skimmed, to measure seeking by.
  uint64_t frames_drawn() const { return frames_drawn_; }
  uint64_t frames_skimmed() const { return frames_skimmed_; }

 private:
  enum class Storing : uint8_t { kNo, kYes };

  // Each of these returns false if the trace ends first.
  bool find_start(uint64_t frame, Need need);
  bool skim_to(uint64_t frame);
  bool play_to(uint64_t frame, Effort effort, Storing storing);

  uint64_t last_certain(uint64_t frame) const;
  void resume_before(uint64_t frame, bool certain);
  void go_to(const FrameStart& start);
  FrameStart here();
  void store_if_due();

  Player player_;
  Provenance provenance_;
  Progress progress_;
  SeekCache cache_;
  FrameStart first_;
  FrameStart certain_;  // the last that was reached
  FrameStart skimmed_;  // far enough before the last that was asked for

  uint64_t work_ = 0;  // since the last start that is in the cache
  double progress_at_store_ = 0;
  size_t stored_size_ = 0;
  uint64_t frames_drawn_ = 0;
  uint64_t frames_skimmed_ = 0;
};

}  // namespace glidetrace
