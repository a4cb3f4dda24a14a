// One frame in memory, with all that it takes to play it again and again.
#pragma once

#include "format/call_set.h"
#include "replayer/analysis/lint.h"
#include "replayer/analysis/timeline.h"
#include "replayer/frame/call_store.h"

namespace glidetrace {

// Of a frame's records, with both ends.
struct RecordRange {
  size_t first = 0;
  size_t last = 0;

  bool contains(size_t record) const { return record >= first && record <= last; }
  bool operator==(const RecordRange&) const = default;
};

// A clear, an LFB write, or a run of draw calls under one state, with the calls among them that change nothing or
// only the values of vertices. It is all of one depth.
struct Draw {
  RecordRange records;
  uint64_t triangles = 0;
  SampledDownloads textures{};
};

// The calls of a frame that draw, and come from one place.
struct CallerGroup {
  const Caller* caller;
  size_t first_record;
  uint64_t calls = 0;
  uint64_t triangles = 0;
};

struct LintMark {
  size_t record;
  const LintRule* rule;
};

struct RecordedFrame {
  static constexpr size_t kMaxBytes = 192 * kMebibyte;

  enum class End : uint8_t {
    kShown,
    kTraceEnds,  // these are the calls after the last frame
    kTooLarge,   // its later calls are left out
  };

  // Plays the rest of the frame, which has to have a call.
  explicit RecordedFrame(Timeline& timeline);

  Api api() const { return start.state->api; }
  size_t last_record() const { return calls.size() - 1; }
  // The number of draws that begin at or before a record.
  size_t draws_up_to(size_t record) const;
  // Null if the record is in none.
  const Draw* draw_at(size_t record) const;
  std::vector<const Draw*> draws_using(const StoredTexture& texture) const;
  std::span<const LintMark> marks_in(RecordRange range) const;
  // The last record that this one plays from a display list, or else itself.
  size_t end_of_list(size_t record) const;
  // The ends that are in this frame move outward, so that no primitive keeps only its beginning or its end, and the
  // last call has with it what it plays.
  NumberRange whole(NumberRange range) const;
  // Among `callers`, if its caller draws.
  std::optional<size_t> caller_group_of(size_t record) const;

  uint64_t number;
  Snapshot start;
  CallStore calls;
  std::vector<Draw> draws;
  std::vector<RecordRange> primitives;  // that take several calls
  std::vector<CallerGroup> callers;     // in the order of their first calls
  std::vector<LintMark> marks;
  std::vector<Finding> findings;
  End end = End::kTraceEnds;
  uint64_t end_call = 0;  // the first after those that it holds

 private:
  void add_to_draws(const Call& call, const GpuState& state, bool goes_on, uint64_t triangles);
  void count_for_caller(size_t record, uint64_t triangles);

  std::unordered_map<const Caller*, size_t> group_numbers_;
};

// For one beyond the end, this gives the last. Throws Error if the trace has no call.
std::shared_ptr<const RecordedFrame> record_frame(Timeline& timeline, uint64_t number);

}  // namespace glidetrace
