#include "replayer/analysis/history.h"

#include <algorithm>

#include "format/base/error.h"
#include "replayer/playback/buffer_after.h"

namespace glidetrace {

PixelRecorder::PixelRecorder(Gpu& gpu, Pixel pixel) : gpu_(gpu), pixel_(pixel) { gpu.focus(pixel); }

void PixelRecorder::start_call(const Call& call, uint64_t number) {
  signature_ = call.signature;
  caller_ = call.caller;
  number_ = number;
  triangles_ = 0;
  last_calls_.resize(size_t{call.depth} + 1);
  last_calls_.back() = {number, call.signature, call.arguments[0]};
  if (call.role() == Role::kOpens && !call.refused()) events_.clear();
}

void PixelRecorder::see_fragment(const Fragment& fragment) {
  if (signature_ == nullptr) return;
  if (events_.size() == kMaxEvents) {
    throw Error("pixel {},{} is touched more often in this frame than the limit of {} times", pixel_.x, pixel_.y,
                kMaxEvents);
  }
  events_.push_back({fragment, number_, signature_, std::max(triangles_, 1U) - 1,
                     explainer(gpu_.state().api).explain(fragment), share(caller_)});
  std::copy_if(
      last_calls_.rbegin() + 1, last_calls_.rend(), std::back_inserter(events_.back().played_from),
      [](const ListCall& each) { return each.signature != nullptr && each.signature->kind == Kind::kIgnored; });
}

// Which buffer a frame shows is known only at its end. Of what went to another, only a change of depth or alpha counts.
PixelHistory PixelRecorder::history(SurfaceName shown) const {
  const Surface color = gpu_.finished().surface(shown);
  const auto [x, y] = pixel_;
  if (!color.bounds().contains(x, y))
    throw Error("the {} is {}x{}, so it has no pixel {},{}", shown == SurfaceName::kTexture ? "texture" : "frame",
                color.size().width, color.size().height, x, y);
  const Surface aux = gpu_.state().surface(gpu_.state().aux_holds());
  const bool has_aux = aux.bounds().contains(x, y);
  const PixelValue end{color.at(x, y), has_aux ? aux.at(x, y) : 0};
  PixelHistory history{.format = color.format(),
                       .stencil = gpu_.state().surface(SurfaceName::kStencil).format().value,
                       .start = end,
                       .end = end,
                       .api = gpu_.state().api};
  for (size_t left = events_.size(); left > 0; --left) {
    const PixelEvent& each = events_[left - 1];
    const bool is_shown = each.surface == color.id();
    const bool is_its_aux = has_aux && each.aux_surface == aux.id();
    if (!is_shown && (!is_its_aux || each.before.aux == each.after.aux)) continue;
    PixelEvent& event = history.events.emplace_back(each);
    if (!is_shown) event.before.color = event.after.color = history.start.color;
    if (!is_its_aux) event.before.aux = event.after.aux = history.start.aux;
    history.start = event.before;
  }
  std::ranges::reverse(history.events);
  return history;
}

PixelHistory pixel_history(Player& player, uint64_t frame, Pixel pixel) {
  const TraceReader& reader = player.reader();
  player.skip_to_frame(frame, Need::kPixels);
  PixelRecorder recorder(player.gpu(), pixel);
  const auto before = [&](const Call& call) {
    if (reader.frame() == frame) recorder.start_call(call, reader.number());
  };
  while (reader.frames_read() <= frame) {
    const Call* call = player.step(before);
    if (call == nullptr) {
      if (reader.ending().loses_calls())
        throw Error("{}", describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read()));
      throw Error("{} has no frame {}: it has {}", to_utf8(reader.path()), frame,
                  counted(reader.frames_read(), "frame"));
    }
  }
  return recorder.history(SurfaceName::kFront);
}

PixelHistory pixel_history_at_call(Player& player, uint64_t call, Pixel pixel) {
  const TraceReader& reader = player.reader();
  player.skip_to_call(call, Need::kPixels);
  PixelRecorder recorder(player.gpu(), pixel);
  while (true) {
    const Call* played = player.step([&](const Call& next) { recorder.start_call(next, reader.number()); });
    if (played == nullptr)
      throw Error("{} has no call {}: it has {}", to_utf8(reader.path()), call, counted(reader.calls_read(), "call"));
    if (reader.calls_read() > call) return recorder.history(buffer_after(player.state(), *played));
    if (played->ends_frame) recorder.forget_events();
  }
}

}  // namespace glidetrace
