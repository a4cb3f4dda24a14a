// The calls of two traces, aligned a frame at a time.
#pragma once

#include <vector>

#include "backend/gpu.h"
#include "format/call_set.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

// Titles leave the rest of a vertex as they found it. `follower` is about to execute the call.
OwnedCall with_fields_in_use(Call call, Gpu& follower);

// A hash of the request and its result.
uint64_t whole_call_key(const Call& call, bool with_outputs);

struct FrameCall {
  uint64_t number = 0;
  OwnedCall call;
};

// With both, a call whose arguments or result changed; with one, a call that only that trace has.
struct CallDifference {
  const FrameCall* a = nullptr;
  const FrameCall* b = nullptr;
};

struct CallDiffOptions {
  CallSet frames = CallSet::everything();
  bool with_noise = false;  // queries, waits, what calls write through pointers, and unused fields of a vertex
};

class CallDiff {
 public:
  // Throws Error, also if the traces are of different APIs.
  CallDiff(const Path& a, const Path& b, CallDiffOptions options);

  // Compares the next frame that both have, or the calls after their last frames. False at the end.
  bool next();
  uint64_t frame() const { return frame_; }
  // They last until the next frame.
  const std::vector<CallDifference>& differences() const { return differences_; }

  const TraceReader& reader_a() const { return a_.reader; }
  const TraceReader& reader_b() const { return b_.reader; }
  // Frames that were passed over because the other trace had ended.
  uint64_t frames_only_in_a() const { return a_.extra_frames; }
  uint64_t frames_only_in_b() const { return b_.extra_frames; }

 private:
  struct Side {
    explicit Side(const Path& path) : reader(path), follower(make_gpu(reader.header(), kNoDrawing)) {
      follower->diagnostics().keep_out_of_log();
    }

    TraceReader reader;
    std::unique_ptr<Gpu> follower;  // knows which fields of a vertex are in use
    std::vector<FrameCall> calls;
    bool ended = false;  // `calls` are then those after the last frame
    uint64_t extra_frames = 0;
  };

  void read_frame(Side& side, bool keep) const;
  void skip_extra_frames(Side& side, bool has_compared_one) const;
  void compare();

  CallDiffOptions options_;
  Side a_;
  Side b_;
  uint64_t frame_ = 0;
  std::vector<CallDifference> differences_;
};

}  // namespace glidetrace
