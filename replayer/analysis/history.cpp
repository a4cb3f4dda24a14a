#include "replayer/analysis/history.h"

#include "backend/voodoo.h"
#include "format/base/error.h"

namespace glidetrace {
namespace {

// `color` is the buffer that it went to, or null if it left all colour buffers alone.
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

struct BufferEvent {
  PixelEvent event;
  const PixelBuffer* color;
};

// Which buffer a frame shows is known only at its end. Of what went to another, only a change of depth or alpha counts.
PixelHistory history_of_buffer(std::vector<BufferEvent> events, const PixelBuffer* shown, Stored end) {
  PixelHistory history{.start = end, .end = end};
  std::erase_if(events, [&](const BufferEvent& each) {
    return each.color != shown && each.event.before.aux == each.event.story.result.aux;
  });
  for (size_t left = events.size(); left > 0; --left) {
    auto& [event, color] = events[left - 1];
    if (color != shown) event.before.color = event.story.result.color = history.start.color;
    history.start = event.before;
  }
  for (const BufferEvent& each : events) history.events.push_back(each.event);
  return history;
}

}  // namespace

PixelHistory pixel_history(TraceReader& reader, uint64_t frame, int x, int y, const std::function<void()>& on_frame) {
  std::vector<BufferEvent> events;
  const Call* call = nullptr;
  Voodoo voodoo(reader.header().api, reader.header().board, nullptr);
  const FrameBuffers& buffers = voodoo.state().buffers;
  const OnePixelRasterizer* probe = nullptr;
  const EventSink note = [&](PixelEvent event, const PixelBuffer* color) {
    if (reader.frame() != frame) return;
    if (event.source == PixelEvent::Source::kClear && !probe->cleared_aux)
      event.before.aux = event.story.result.aux = buffers[BufferName::kAux].row(y)[x];
    event.call = reader.number();
    event.signature = call->signature;
    events.push_back({event, color});
  };
  auto owned = std::make_unique<OnePixelRasterizer>(x, y, note);
  OnePixelRasterizer& rasterizer = *owned;
  probe = &rasterizer;
  voodoo.exchange_rasterizer(std::move(owned));
  voodoo.watch_lfb({x, y, [&](const PixelBuffer& buffer, Stored before, const PixelStory& story, const Pipeline* p) {
                      note({.source = PixelEvent::Source::kLfb,
                            .before = before,
                            .story = story,
                            .pipeline = p != nullptr ? std::optional(*p) : std::nullopt},
                           &buffer);
                    }});

  while (reader.frames_read() <= frame && (call = reader.next()) != nullptr) {
    rasterizer.start_call();
    voodoo.execute(*call);
    if (call->function() == Function::grSstWinOpen && !call->refused()) events.clear();
    if (call->ends_frame) on_frame();
  }
  if (call == nullptr)
    throw Error("{} has no frame {}: it has {}", to_utf8(reader.path()), frame, counted(reader.frames_read(), "frame"));
  if (!buffers.bounds().contains(x, y))
    throw Error("frame {} is {}x{}, so it has no pixel {},{}", frame, buffers.size().width, buffers.size().height, x,
                y);
  const PixelBuffer& shown = buffers[BufferName::kFront];
  return history_of_buffer(std::move(events), &shown, {shown.row(y)[x], buffers[BufferName::kAux].row(y)[x]});
}

}  // namespace glidetrace
