// Plays a trace on the Gpu that its header names.
#pragma once

#include <memory>
#include <span>

#include "backend/gpu.h"
#include "format/base/progress.h"
#include "format/trace/trace_reader.h"
#include "replayer/seek/frame_start.h"

namespace glidetrace {

class Seeker;

// What has to be as in a full replay, at the start of a frame that was skipped to.
enum class Need : uint8_t { kState, kPixels };

class Player {
 public:
  // So many frames are played sooner than they are skipped.
  static constexpr uint64_t kNearFrames = 8;

  // `progress` is told of skipping. Throws Error if the trace cannot be opened.
  Player(const Path& trace, const RasterOptions& options, Progress progress = ignore_progress);
  ~Player();

  // Plays the next call and returns it, or null at the end. `before` sees it first.
  template <class Before>
  const Call* step(const Before& before) {
    const Call* call = reader_.next();
    if (call == nullptr) return nullptr;
    before(*call);
    gpu_->execute(*call);
    return call;
  }
  const Call* step() {
    return step([](const Call&) {});
  }
  // The same for what TraceReader::next_run() gives.
  const Call* step_run();
  // The same, but a run of draws ends before this call, which is yet to come.
  const Call* step_run_before(uint64_t call);
  // Plays up to the end of the next frame, and returns the call that ends it.
  const Call* step_frame();
  // The same for the next of these frames.
  const Call* step_frame_in(const CallSet& frames);

  // Gives the next call without playing it.
  const Call* pass() { return reader_.next(); }

  // Goes on to the start of a frame. Returns false if the trace ends before that.
  bool play_to_frame(uint64_t frame);
  // Each skips to the start of a frame, or of a call's frame, if that is far ahead, and then returns how the state came
  // about. Unless they are asked for, pixels are right only as far as this player's options would make them so.
  std::optional<Provenance> skip_to_frame(uint64_t frame, Need need = Need::kState);
  std::optional<Provenance> skip_to_call(uint64_t call, Need need = Need::kState);
  // The same for any frame. See Seeker::reach() and Seeker::frame_of().
  Provenance jump_to_frame(uint64_t frame, Need need = Need::kState);
  uint64_t frame_of(uint64_t call);

  // To just before a call, at which the state was this. `segments` are those of TraceReader::seek_before().
  void jump(std::span<const Index::Segment> segments, uint64_t call, const GpuState& state);
  void jump(const FrameStart& start);

  const TraceReader& reader() const { return reader_; }
  Gpu& gpu() { return *gpu_; }
  const GpuState& state() const { return gpu_->state(); }
  // What is on the screen, until the next step.
  Surface screen() { return gpu_->finished().surface(SurfaceName::kFront); }

 private:
  Seeker& seeker();
  FrameStart reach(uint64_t frame, Need need);
  std::optional<Provenance> skip_ahead(uint64_t frame, uint64_t last_call, Need need);

  TraceReader reader_;
  RasterOptions options_;
  std::unique_ptr<Gpu> gpu_;
  Progress progress_;
  std::unique_ptr<Seeker> seeker_;
  uint64_t near_calls_end_ = 0;  // skip_to_call() has found that those before this are not far ahead
};

}  // namespace glidetrace
