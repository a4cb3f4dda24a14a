// Where the segments of a trace are, and what the trace holds in all.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "format/api/family.h"
#include "format/trace/fate.h"

namespace glidetrace {

// How many calls, frames and blobs come before a point in a trace.
struct Position {
  uint64_t calls = 0;
  uint64_t frames = 0;
  uint64_t blobs = 0;

  bool operator==(const Position&) const = default;
};

struct Index {
  struct Segment {
    uint64_t offset = 0;
    Position start;

    bool operator==(const Segment&) const = default;
  };

  std::vector<Segment> segments;
  Position end;
  std::vector<uint64_t> calls_by_function;  // as far as the last that was called
  uint64_t triangles = 0;
  std::set<uint32_t> resolutions;  // of Family::screen_modes, unless the index lies
  Fate fate;

  bool operator==(const Index&) const = default;

  std::string encode() const;
  // Throws Error, or protozero::exception, unless its segments are in order and start before `end_offset`.
  static Index decode(Bytes message, uint64_t end_offset);
};

class IndexBuilder {
 public:
  void start_segment(uint64_t offset) { index_.segments.push_back({offset, index_.end}); }
  // Takes `call.repeat` calls, and looks at no data and no vertex words.
  void add(const Family& family, const Call& call, uint64_t new_blobs);
  // All that add() does for calls that only set state.
  void count(const Signature& signature, uint64_t calls);

  uint64_t frames() const { return index_.end.frames; }
  // As it would be if the trace ended here, when a picture left on the screen is one more frame.
  Index result() const;

 private:
  Index index_;
  bool screen_changed_ = false;
};

}  // namespace glidetrace
