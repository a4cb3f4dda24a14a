#include "replayer/analysis/history.h"

#include <algorithm>

#include "format/base/error.h"

namespace glidetrace {

using EventSink = std::function<void(PixelEvent event, const PixelBuffer* color)>;

class OnePixelRasterizer final : public Rasterizer {
 public:
  OnePixelRasterizer(int x, int y, EventSink sink) : x_(x), y_(y), sink_(std::move(sink)) {}

  void start_call() { triangles_ = 0; }

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target target) override {
    pipeline_ = &pipeline;
    narrowed_ = pipeline;
    narrowed_.clip = pipeline.clip & Rect{x_, y_, x_ + 1, y_ + 1};
    tmus_ = tmus;
    target_ = target;
  }

  void draw(const Corner& a, const Corner& b, const Corner& c) override {
    const uint32_t number = triangles_++;
    if (!set_up_triangle(narrowed_, a, b, c, triangle_, planes_) || !triangle_.covers(x_, y_)) return;
    set_up_triangle(*pipeline_, a, b, c, triangle_, planes_);
    uint16_t& color = target_.color->row(y_)[x_];
    uint16_t& aux = target_.aux->row(y_)[x_];
    const PixelStory story = shade_triangle_pixel(*pipeline_, tmus_, triangle_, x_, y_, {color, aux});
    sink_({.source = PixelEvent::Source::kTriangle,
           .triangle = number,
           .before = {color, aux},
           .story = story,
           .pipeline = *pipeline_},
          target_.color);
    color = story.result.color;
    aux = story.result.aux;
  }

  void clear(const Clear& clear) override {
    if (!clear.area.contains(x_, y_)) return;
    const auto stored = [&] {
      const auto at = [&](PixelBuffer* buffer) { return buffer != nullptr ? buffer->row(y_)[x_] : uint16_t{0}; };
      return Stored{at(clear.target.color), at(clear.target.aux)};
    };
    PixelEvent event{.source = PixelEvent::Source::kClear, .before = stored()};
    clear.fill_rows(y_, y_ + 1);
    event.story.result = stored();
    cleared_aux = clear.target.aux != nullptr;
    sink_(event, clear.target.color);
  }

  void forget_texels(int /*tmu*/, uint32_t /*address*/, uint32_t /*size*/) override {}
  PixelCounts finish() override { return {}; }

  bool cleared_aux = false;

 private:
  int x_;
  int y_;
  EventSink sink_;
  const Pipeline* pipeline_ = nullptr;
  Pipeline narrowed_;
  std::span<const Tmu> tmus_;
  Target target_;
  Triangle triangle_;
  std::array<TexturePlanes, kMaxTmus> planes_;
  uint32_t triangles_ = 0;
};

PixelRecorder::PixelRecorder(Api api, const Board& board, int x, int y) : x_(x), y_(y), voodoo_(api, board, nullptr) {
  auto rasterizer = std::make_unique<OnePixelRasterizer>(x, y, std::bind_front(&PixelRecorder::note, this));
  rasterizer_ = rasterizer.get();
  voodoo_.exchange_rasterizer(std::move(rasterizer));
  voodoo_.watch_lfb(
      {x, y, [this](const PixelBuffer& buffer, Stored before, const PixelStory& story, const Pipeline* p) {
         note({.source = PixelEvent::Source::kLfb,
               .before = before,
               .story = story,
               .pipeline = p != nullptr ? std::optional(*p) : std::nullopt},
              &buffer);
       }});
}

void PixelRecorder::start_call(const Call& call, uint64_t number) {
  signature_ = call.signature;
  number_ = number;
  rasterizer_->start_call();
  if (call.role() == Role::kOpens && !call.refused()) events_.clear();
}

void PixelRecorder::note(PixelEvent event, const PixelBuffer* color) {
  if (signature_ == nullptr) return;
  if (events_.size() == kMaxEvents)
    throw Error("pixel {},{} is touched more often in this frame than the limit of {} times", x_, y_, kMaxEvents);
  if (event.source == PixelEvent::Source::kClear && !rasterizer_->cleared_aux)
    event.before.aux = event.story.result.aux = voodoo_.state().buffers[BufferName::kAux].row(y_)[x_];
  event.call = number_;
  event.signature = signature_;
  events_.push_back({event, color});
}

// Which buffer a frame shows is known only at its end. Of what went to another, only a change of depth or alpha counts.
PixelHistory PixelRecorder::history(BufferName shown) const {
  const FrameBuffers& buffers = voodoo_.state().buffers;
  if (!buffers.bounds().contains(x_, y_))
    throw Error("the frame is {}x{}, so it has no pixel {},{}", buffers.size().width, buffers.size().height, x_, y_);
  const Stored end{buffers[shown].row(y_)[x_], buffers[BufferName::kAux].row(y_)[x_]};
  PixelHistory history{.start = end, .end = end};
  for (size_t left = events_.size(); left > 0; --left) {
    const BufferEvent& each = events_[left - 1];
    const bool is_shown = each.color == &buffers[shown];
    if (!is_shown && each.event.before.aux == each.event.story.result.aux) continue;
    PixelEvent& event = history.events.emplace_back(each.event);
    if (!is_shown) event.before.color = event.story.result.color = history.start.color;
    history.start = event.before;
  }
  std::ranges::reverse(history.events);
  return history;
}

PixelHistory pixel_history(TraceReader& reader, uint64_t frame, int x, int y, const std::function<void()>& on_frame) {
  PixelRecorder recorder(reader.header().api, Board::decode(reader.header().board), x, y);
  while (reader.frames_read() <= frame) {
    const Call* call = reader.next();
    if (call == nullptr) {
      if (reader.ending().loses_calls())
        throw Error("{}", describe(reader.ending(), reader.path(), reader.calls_read(), reader.frames_read()));
      throw Error("{} has no frame {}: it has {}", to_utf8(reader.path()), frame,
                  counted(reader.frames_read(), "frame"));
    }
    if (reader.frame() == frame) recorder.start_call(*call, reader.number());
    recorder.voodoo().execute(*call);
    if (call->ends_frame) on_frame();
  }
  return recorder.history(BufferName::kFront);
}

}  // namespace glidetrace
