// Plays a trace on the Gpu that its header names.
#pragma once

#include <memory>
#include <span>

#include "backend/gpu.h"
#include "format/trace/trace_reader.h"

namespace glidetrace {

class Player {
 public:
  // Throws Error if the trace cannot be opened.
  Player(const Path& trace, const RasterOptions& options) : reader_(trace), gpu_(make_gpu(reader_.header(), options)) {}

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

  // Plays up to the end of the next frame, and returns the call that ends it.
  const Call* step_frame() {
    const Call* call = step();
    while (call != nullptr && !call->ends_frame) call = step();
    return call;
  }

  // Plays up to the start of a frame. Returns false if the trace ends before that.
  bool play_to_frame(uint64_t frame) {
    while (reader_.frames_read() < frame && step_frame() != nullptr) continue;
    return reader_.frames_read() >= frame;
  }

  // Gives the next call without playing it.
  const Call* pass() { return reader_.next(); }

  // To just before a call, at which the state was this. `segments` are those of TraceReader::seek_before().
  void jump(std::span<const Index::Segment> segments, uint64_t call, const GpuState& state) {
    gpu_->restore(state);
    reader_.seek_before(segments, call);
    while (reader_.calls_read() < call && pass() != nullptr) continue;
  }

  const TraceReader& reader() const { return reader_; }
  Gpu& gpu() { return *gpu_; }
  const GpuState& state() const { return gpu_->state(); }
  // What is on the screen, until the next step.
  Surface screen() { return gpu_->finished().surface(SurfaceName::kFront); }

 private:
  TraceReader reader_;
  std::unique_ptr<Gpu> gpu_;
};

}  // namespace glidetrace
