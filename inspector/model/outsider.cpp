#include "inspector/model/outsider.h"

#include "replayer/playback/buffer_after.h"

namespace glidetrace::inspector {

// A driver cannot go back.
Playback& Outsider::playback_before(uint64_t call) {
  if (!playback_ || playback_->reader().calls_read() > call) {
    playback_.emplace(driver_.value(), progress_);
    playback_->keep_warnings_out_of_log();
  }
  playback_->play_to_call(call);
  return *playback_;
}

// One that has failed is of no more use, and its last picture is of another call.
template <class Work>
auto Outsider::with_driver(Work work) {
  try {
    return work();
  } catch (const Error&) {
    release_driver();
    worker_.send([this] { picture_.reset(); });
    throw;
  }
}

OwnedSurface Outsider::read(const FrameView& view, ShownBuffer buffer) {
  const RecordedFrame& frame = *view.request.frame;
  const size_t record = buffer == ShownBuffer::kFinished ? frame.last_record() : view.request.records.last;
  Playback& playback = playback_before(frame.calls.number(record) + 1);
  const auto get = [&](SurfaceName name) { return OwnedSurface(playback.buffer(name)); };
  switch (buffer) {
    case ShownBuffer::kFront: return get(SurfaceName::kFront);
    case ShownBuffer::kBack: return get(SurfaceName::kBack);
    case ShownBuffer::kDepth: return get(SurfaceName::kDepth);
    case ShownBuffer::kAlpha: return OwnedSurface(alphas_of(playback.state(), view.drawn, get));
    case ShownBuffer::kStencil: return get(SurfaceName::kStencil);
    default: return get(frame_buffer_after(frame, record, playback.state()));
  }
}

Outsider::History Outsider::follow_pixel(const RecordedFrame& frame, Pixel pixel) {
  const bool ends_with_swap = frame.calls[frame.last_record()].kind() == Kind::kSwap;
  const uint64_t first = frame.calls.number(0);
  const uint64_t last_draw = frame.draws.empty() ? first : frame.calls.number(frame.draws.back().records.last);
  const Mismatch watched{{pixel.x, pixel.y}};
  FrameWalk walk(playback_before(first),
                 {frame.number, ends_with_swap ? SurfaceName::kBack : SurfaceName::kFront, {first, last_draw}}, watched,
                 progress_);
  History history{pixel, frame.number, walk.value(0)};
  while (walk.next_draw()) {
    if (const std::optional<Samples> color = walk.value(0); color && !walk.changed().empty())
      history.changes.push_back({walk.call(), *color});
  }
  history.end = walk.value(0);
  return history;
}

void Outsider::follow(const Inspection& trace, ShownBuffer buffer) {
  const std::pair wanted_picture{trace.view(), buffer};
  if (is_driver() && std::exchange(asked_picture_, wanted_picture) != wanted_picture) {
    worker_.post(Worker::Lane::kView, "Playing on the driver", [this, view = trace.view(), buffer] {
      return [this, picture = std::make_shared<OwnedSurface>(with_driver([&] { return read(*view, buffer); }))] {
        picture_ = picture;
      };
    });
  }
  const std::pair wanted_history{trace.frame(), trace.wishes.pixel};
  if (std::exchange(asked_history_, wanted_history) == wanted_history) return;
  history_.reset();
  if (!trace.wishes.pixel) return;
  const Pixel pixel = *trace.wishes.pixel;
  if (is_driver()) {
    worker_.post(Worker::Lane::kHistory, "Following the pixel on the driver", [this, frame = trace.frame(), pixel] {
      return [this, found = std::make_shared<History>(with_driver([&] { return follow_pixel(*frame, pixel); }))] {
        history_ = found;
      };
    });
    return;
  }
  History history{pixel, trace.frame()->number};
  if (picture_->bounds().contains(pixel.x, pixel.y))
    history.end = samples_of(picture_->format(), picture_->at(pixel.x, pixel.y));
  history_ = std::make_shared<History>(std::move(history));
}

}  // namespace glidetrace::inspector
