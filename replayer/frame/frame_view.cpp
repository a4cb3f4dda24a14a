#include "replayer/frame/frame_view.h"

namespace glidetrace {

bool ViewRequest::selects_draw() const {
  const size_t count = frame->draws_up_to(records.last);
  return count > 0 && frame->draws[count - 1].records.last >= records.first && draws(frame->calls[records.last]);
}

FrameViewer::FrameViewer(const Header& header, const RasterOptions& options)
    : voodoo_(header.api, Board::decode(header.board), nullptr) {
  auto tap = std::make_unique<TriangleTap>(make_rasterizer(options));
  tap_ = tap.get();
  voodoo_.exchange_rasterizer(std::move(tap));
}

FrameView FrameViewer::view(const ViewRequest& request, const Interrupt& interrupt) {
  const RecordedFrame& frame = *request.frame;
  const RecordRange records = request.records;
  const size_t earlier_draws = frame.draws_up_to(records.first) - (frame.draw_at(records.first) != nullptr ? 1 : 0);
  const size_t first_overlaid = request.selects_draw() && request.overlay != Overlay::kOverdraw ? records.first : 0;
  FramePlay play(voodoo_, frame, request.edits, interrupt);
  const Machine& machine = voodoo_.state();
  Provenance provenance = frame.start.provenance;
  std::vector<StateSlot> earlier_state;
  list_state_slots(machine, earlier_state);
  OverlayMap overlay(request.overlay, machine.buffers.size());
  std::vector<Outline> outlines;
  Counters before;

  size_t record = 0;
  const auto watcher = [&](const Corners& corners) {
    overlay.add_triangle(*tap_, corners);
    if (record < records.first || outlines.size() == FrameView::kMaxOutlines) return;
    const auto point = [&](size_t i) { return screen_position(tap_->pipeline(), corners[i]); };
    outlines.push_back({record, {point(0), point(1), point(2)}});
  };
  tap_->watch(nullptr);
  for (; record <= records.last; ++record) {
    if (record == (request.overlay == Overlay::kNone ? records.first : first_overlaid)) tap_->watch(watcher);
    if (record == records.first) before = voodoo_.machine().counters;
    const Call call = frame.calls[record];
    play.play(record, call);
    provenance.follow(machine, call, frame.calls.number(record));
    if (earlier_draws > 0 && record == frame.draws[earlier_draws - 1].records.last)
      list_state_slots(machine, earlier_state);
    if (machine.buffers.size() != overlay.size()) overlay = {request.overlay, machine.buffers.size()};
    if (record >= records.first && draws(call) && call.kind() != Kind::kDraw)
      overlay.add_area(call.kind() == Kind::kClear ? voodoo_.pipeline().clip : voodoo_.reach(call));
  }
  tap_->watch(nullptr);
  overlay.set_clip_window(voodoo_.pipeline().clip);
  FrameView view{request,
                 {voodoo_.machine(), std::move(provenance)},
                 frame_buffer_after(frame, records.last, machine),
                 std::move(earlier_state),
                 std::move(overlay),
                 std::move(outlines),
                 request.selects_draw() ? machine.counters - before : Counters()};
  if (!request.finishes) return view;
  for (; record < frame.calls.size(); ++record) play.play(record, frame.calls[record]);
  view.finished = voodoo_.machine().buffers[frame_buffer_after(frame, frame.last_record(), machine)];
  return view;
}

}  // namespace glidetrace
