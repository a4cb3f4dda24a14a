// Starts of frames, kept on disk from one run to the next. Nothing that goes wrong with them is an error.
#pragma once

#include <optional>
#include <set>

#include "format/base/text.h"
#include "replayer/seek/frame_start.h"

namespace glidetrace {

struct CacheOptions {
  // As the environment has them. Throws Error if GLIDETRACE_CACHE_MB is no number.
  static CacheOptions of_user();

  std::optional<Path> folder;
  uint64_t most_bytes = 1024 * kMebibyte;  // for all traces together
  // Playing from one start to the next is so many times the work of storing one.
  uint64_t spacing = 32;
};

class SeekCache {
 public:
  // It knows only what this very program has stored of this very file.
  SeekCache(const Path& trace, const Header& header, CacheOptions options);

  uint64_t spacing() const { return options_.spacing; }
  bool takes_more() const { return options_.folder && options_.most_bytes > 0; }

  // The last at or before a frame. With `certain`, of those whose pixels are.
  std::optional<uint64_t> latest(uint64_t frame, bool certain) const;
  // One that cannot be loaded is removed. `blank` is any state of the trace's board.
  std::optional<FrameStart> load(uint64_t frame, const GpuState& blank);
  void store(FrameStart start);

  bool knows_index_is_right() const;
  void note_index_is_right() const;

 private:
  Path path_of(uint64_t frame, bool certain) const;
  Path index_note() const;
  // Returns false if it cannot.
  bool put(const Path& path, Bytes content) const;
  void make_room(uint64_t bytes) const;

  CacheOptions options_;
  std::string key_;
  std::array<std::set<uint64_t>, 2> frames_;  // those in doubt, and those that are certain
};

}  // namespace glidetrace
