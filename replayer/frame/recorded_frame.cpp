#include "replayer/frame/recorded_frame.h"

#include <algorithm>

#include "format/call_set.h"

namespace glidetrace {
namespace {

Draw start_draw(const GpuState& state, const Call& call, size_t record) {
  Draw draw{{record, record}};
  if (call.kind() == Kind::kDraw) draw.textures = explainer(state.api).sampled_downloads(state);
  return draw;
}

bool leaves_draw_open(const Call& call, bool changed_state) {
  switch (call.kind()) {
    case Kind::kDraw:
    case Kind::kQuery:
    case Kind::kUtility:
    case Kind::kIgnored: return true;
    case Kind::kState: return !changed_state;
    default: return false;
  }
}

}  // namespace

RecordedFrame::RecordedFrame(Timeline& timeline)
    : number(timeline.reader().frames_read()), start(timeline.snapshot()), calls(start.state->api) {
  const TraceReader& reader = timeline.reader();
  const std::unique_ptr<RuleChecker> linter = explainer(api()).check_rules(*start.state);
  linter->diagnostics().keep_out_of_log();
  bool draw_is_open = false;
  for (const Call* call = nullptr; end == End::kTraceEnds && (call = timeline.step()) != nullptr;) {
    const size_t record = calls.size();
    calls.add(*call, reader.number());
    for (const LintRule* rule : linter->check(*call, reader.number(), number)) marks.push_back({record, rule});
    if (glidetrace::draws(*call)) {
      if (!draw_is_open || call->kind() != Kind::kDraw)
        draws.push_back(start_draw(timeline.gpu().state(), *call, record));
      draws.back().records.last = record;
      draws.back().triangles += family(api()).triangle_count(*call);
      count_for_caller(record, family(api()).triangle_count(*call));
      draw_is_open = true;
    }
    draw_is_open &= leaves_draw_open(*call, timeline.changed_state());
    if (calls.bytes() + draws.size() * sizeof(Draw) + marks.size() * sizeof(LintMark) > kMaxBytes) end = End::kTooLarge;
    if (call->ends_frame) end = End::kShown;
  }
  end_call = reader.calls_read();
  findings = linter->findings.all();
}

void RecordedFrame::count_for_caller(size_t record, uint64_t triangles) {
  if (calls.caller(record) == nullptr) return;
  const auto [group, is_new] = group_numbers_.try_emplace(calls.caller(record), callers.size());
  if (is_new) callers.push_back({group->first, record});
  ++callers[group->second].calls;
  callers[group->second].triangles += triangles;
}

std::optional<size_t> RecordedFrame::caller_group_of(size_t record) const {
  const auto group = group_numbers_.find(calls.caller(record));
  return group != group_numbers_.end() ? std::optional(group->second) : std::nullopt;
}

size_t RecordedFrame::draws_up_to(size_t record) const {
  const auto first = [](const Draw& draw) { return draw.records.first; };
  return static_cast<size_t>(std::ranges::upper_bound(draws, record, {}, first) - draws.begin());
}

const Draw* RecordedFrame::draw_at(size_t record) const {
  const size_t count = draws_up_to(record);
  return count > 0 && draws[count - 1].records.contains(record) ? &draws[count - 1] : nullptr;
}

std::vector<const Draw*> RecordedFrame::draws_using(const StoredTexture& texture) const {
  std::vector<const Draw*> users;
  for (const Draw& draw : draws) {
    const auto is_its_own = [&](uint64_t serial) { return texture.has_download(serial); };
    if (texture.is_in_pool ? std::ranges::any_of(draw.textures, is_its_own) : is_its_own(draw.textures[texture.unit]))
      users.push_back(&draw);
  }
  return users;
}

std::span<const LintMark> RecordedFrame::marks_in(RecordRange range) const {
  return {std::ranges::lower_bound(marks, range.first, {}, &LintMark::record),
          std::ranges::upper_bound(marks, range.last, {}, &LintMark::record)};
}

std::shared_ptr<const RecordedFrame> record_frame(Timeline& timeline, uint64_t number) {
  const TraceReader& reader = timeline.reader();
  timeline.seek_frame(number == kEndless ? timeline.frame_of(kEndless) : number);
  auto frame = std::make_shared<const RecordedFrame>(timeline);
  if (frame->calls.size() > 0) return frame;
  if (reader.calls_read() == 0) throw Error("{}", describe(reader.ending(), reader.path(), 0, 0));
  timeline.seek_frame(reader.frame());
  frame = std::make_shared<const RecordedFrame>(timeline);
  if (frame->calls.size() == 0) throw Error("{} changed while it was read", to_utf8(reader.path()));
  return frame;
}

}  // namespace glidetrace
