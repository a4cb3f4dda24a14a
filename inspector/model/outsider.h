// A side of a comparison that cannot be looked into: a driver that plays the same trace, or a screenshot.
#pragma once

#include "inspector/model/inspection.h"
#include "replayer/frame/buffer_picture.h"
#include "replayer/regress/frame_walk.h"

namespace glidetrace::inspector {

class Outsider {
 public:
  struct Change {
    uint64_t call;
    Samples color;
  };
  // What a driver made of a pixel. A screenshot has only its end.
  struct History {
    Pixel pixel;
    uint64_t frame;
    std::optional<Samples> start;
    std::vector<Change> changes;
    std::optional<Samples> end;
  };

  // Its jobs go to `worker`, which has to stop before this is destroyed.
  Outsider(PlaybackSource driver, Worker& worker) : driver_(std::move(driver)), worker_(worker) {}
  Outsider(OwnedSurface screenshot, Worker& worker)
      : worker_(worker), picture_(std::make_shared<OwnedSurface>(std::move(screenshot))) {}

  bool is_driver() const { return driver_.has_value(); }
  // Asks for the buffer as of the selected call of a trace, and for the history of its pixel.
  void follow(const Inspection& trace, ShownBuffer buffer);
  // For a job that is about to start the driver itself: a card can be opened only once.
  void release_driver() { playback_.reset(); }

  // Each is the latest, or null.
  const std::shared_ptr<const OwnedSurface>& picture() const { return picture_; }
  const std::shared_ptr<const History>& history() const { return history_; }

 private:
  // These are for jobs.
  Playback& playback_before(uint64_t call);
  OwnedSurface read(const FrameView& view, ShownBuffer buffer);
  History follow_pixel(const RecordedFrame& frame, Pixel pixel);
  template <class Work>
  auto with_driver(Work work);

  std::optional<PlaybackSource> driver_;
  Worker& worker_;
  Progress progress_ = [this](double done, uint64_t) { worker_.check(done); };
  std::optional<Playback> playback_;

  std::pair<std::shared_ptr<const FrameView>, ShownBuffer> asked_picture_;
  std::pair<std::shared_ptr<const RecordedFrame>, std::optional<Pixel>> asked_history_;
  std::shared_ptr<const OwnedSurface> picture_;
  std::shared_ptr<const History> history_;
};

}  // namespace glidetrace::inspector
