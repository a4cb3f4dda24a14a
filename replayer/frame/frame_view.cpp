#include "replayer/frame/frame_view.h"

namespace glidetrace {
namespace {

// Lays triangles on an overlay, and outlines those of the selected records.
class OverlayWatcher final : public Watcher {
 public:
  OverlayWatcher(const ViewRequest& request, Size screen)
      : overlay(request.overlay, screen), first_(request.records.first) {}

  void see(const WatchedTriangle& triangle) override {
    overlay.add_triangle(triangle);
    if (record >= first_ && outlines.size() < FrameView::kMaxOutlines)
      outlines.push_back({record, {triangle.position(0), triangle.position(1), triangle.position(2)}});
  }

  OverlayMap overlay;
  std::vector<Outline> outlines;
  size_t record = 0;  // that is being played

 private:
  size_t first_;
};

}  // namespace

bool ViewRequest::selects_draw() const {
  const size_t count = frame->draws_up_to(records.last);
  return count > 0 && frame->draws[count - 1].records.last >= records.first && draws(frame->calls[records.last]);
}

FrameView FrameViewer::view(const ViewRequest& request, const Interrupt& interrupt) {
  const RecordedFrame& frame = *request.frame;
  const RecordRange records = request.records;
  const size_t earlier_draws = frame.draws_up_to(records.first) - (frame.draw_at(records.first) != nullptr ? 1 : 0);
  const size_t first_overlaid = request.selects_draw() && request.overlay != Overlay::kOverdraw ? records.first : 0;
  FramePlay play(*gpu_, frame, request.edits, interrupt);
  const GpuState& state = gpu_->state();
  const Explainer& words = explainer(frame.api());
  Provenance provenance = frame.start.provenance;
  std::vector<StateSlot> earlier_state;
  words.list_slots(state, earlier_state);
  OverlayWatcher watcher(request, state.screen());
  std::unique_ptr<Watching> watching;
  OverlayMap& overlay = watcher.overlay;
  Counters before;

  for (size_t record = 0; record <= records.last; ++record) {
    watcher.record = record;
    if (record == (request.overlay == Overlay::kNone ? records.first : first_overlaid))
      watching = std::make_unique<Watching>(*gpu_, watcher);
    if (record == records.first) before = gpu_->finished().counters;
    const Call call = frame.calls[record];
    play.play(record, call);
    provenance.follow(state, call, frame.calls.number(record));
    if (earlier_draws > 0 && record == frame.draws[earlier_draws - 1].records.last)
      words.list_slots(state, earlier_state);
    if (state.screen() != overlay.size()) overlay = {request.overlay, state.screen()};
    if (record >= records.first && draws(call) && call.kind() != Kind::kDraw)
      overlay.add_area(gpu_->area_changed_by(call));
  }
  watching.reset();
  overlay.set_clip_window(gpu_->clip_window());

  FrameView view{request,
                 {gpu_->finished().copy(), std::move(provenance)},
                 frame_buffer_after(frame, records.last, state),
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
