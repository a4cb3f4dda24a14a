#include "replayer/frame/frame_view.h"

namespace glidetrace {
namespace {

// Lays triangles on an overlay, and outlines those of the selected records.
class OverlayWatcher final : public Watcher {
 public:
  OverlayWatcher(const ViewRequest& request, Size screen)
      : on_screen(request.overlay, screen),
        on_texture(request.overlay, {}),
        frame_(*request.frame),
        first_(request.records.first) {}

  void see(const WatchedTriangle& triangle) override {
    (triangle.goes_to_texture() ? on_texture : on_screen).add_triangle(triangle, frame_.caller_group_of(record));
    if (record >= first_ && outlines.size() < FrameView::kMaxOutlines)
      outlines.push_back({record, {triangle.position(0), triangle.position(1), triangle.position(2)}});
  }

  OverlayMap on_screen;
  OverlayMap on_texture;  // that draws last went to
  std::vector<Outline> outlines;
  size_t record = 0;  // that is being played

 private:
  const RecordedFrame& frame_;
  size_t first_;
};

}  // namespace

bool ViewRequest::selects_draw() const {
  const size_t count = frame->draws_up_to(records.last);
  return count > 0 && frame->draws[count - 1].records.last >= records.first &&
         (draws(frame->calls[records.last]) || selects_list());
}

FrameView FrameViewer::view(const ViewRequest& request, const Interrupt& interrupt) {
  const RecordedFrame& frame = *request.frame;
  const RecordRange records = request.records;
  const size_t earlier_draws = frame.draws_up_to(records.first) - (frame.draw_at(records.first) != nullptr ? 1 : 0);
  const size_t first_overlaid =
      request.selects_draw() && request.overlay != Overlay::kOverdraw && request.overlay != Overlay::kCaller
          ? records.first
          : 0;
  FramePlay play(*gpu_, frame, request.edits, interrupt);
  const GpuState& state = gpu_->state();
  const Explainer& words = explainer(frame.api());
  Provenance provenance = frame.start.provenance;
  std::vector<StateSlot> earlier_state;
  words.list_slots(state, earlier_state);
  OverlayWatcher watcher(request, state.screen());
  std::unique_ptr<Watching> watching;
  const auto overlay_of = [&](SurfaceName name) -> OverlayMap& {
    return name == SurfaceName::kTexture ? watcher.on_texture : watcher.on_screen;
  };
  Counters before;

  for (size_t record = 0; record <= records.last; ++record) {
    watcher.record = record;
    if (record == (request.overlay == Overlay::kNone ? records.first : first_overlaid))
      watching = std::make_unique<Watching>(*gpu_, watcher);
    if (record == records.first) before = gpu_->finished().counters;
    const Call call = play.play(record, frame.calls[record]);
    provenance.follow(state, call, frame.calls.number(record));
    if (earlier_draws > 0 && record == frame.draws[earlier_draws - 1].records.last)
      words.list_slots(state, earlier_state);
    if (call.kind() == Kind::kDraw) continue;
    const SurfaceName drawn = state.drawn_to();
    if (drawn != SurfaceName::kTexture) watcher.on_texture = {request.overlay, {}};
    OverlayMap& overlay = overlay_of(drawn);
    if (state.size_of(drawn) != overlay.size()) overlay = {request.overlay, state.size_of(drawn)};
    if (record >= records.first && draws(call)) overlay.add_area(gpu_->area_changed_by(call));
  }
  watching.reset();
  const SurfaceName shown = frame_buffer_after(frame, records.last, state);
  OverlayMap& overlay = overlay_of(shown);
  overlay.set_clip_window(gpu_->clip_window());

  FrameView view{request,
                 {gpu_->finished().copy(), std::move(provenance)},
                 shown,
                 std::move(earlier_state),
                 std::move(overlay),
                 std::move(watcher.outlines),
                 request.selects_draw() ? state.counters - before : Counters()};
  if (!request.finishes) return view;
  for (size_t record = records.last + 1; record < frame.calls.size(); ++record) play.play(record, frame.calls[record]);
  view.finished = OwnedSurface(gpu_->finished().surface(frame_buffer_after(frame, frame.last_record(), state)));
  return view;
}

}  // namespace glidetrace
