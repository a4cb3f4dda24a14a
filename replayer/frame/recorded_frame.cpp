#include "replayer/frame/recorded_frame.h"

#include <algorithm>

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
    case Kind::kState: return !changed_state || call.role() == Role::kSetsVertexValue;
    default: return false;
  }
}

}  // namespace

RecordedFrame::RecordedFrame(Timeline& timeline)
    : number(timeline.reader().frames_read()), start(timeline.snapshot()), calls(start.state->api) {
  const TraceReader& reader = timeline.reader();
  const std::unique_ptr<RuleChecker> linter = explainer(api()).check_rules(*start.state);
  linter->diagnostics().keep_out_of_log();
  const Explainer& words = explainer(api());
  const GpuState& state = timeline.gpu().state();
  const bool groups_calls = words.vocabulary().groups_calls;
  uint64_t counted_triangles = state.counters.triangles_in;
  bool draw_is_open = false;
  bool was_in_primitive = false;
  for (const Call* call = nullptr; end == End::kTraceEnds && (call = timeline.step()) != nullptr;) {
    const size_t record = calls.size();
    calls.add(*call, reader.number());
    for (const LintRule* rule : linter->check(*call, reader.number(), number)) marks.push_back({record, rule});
    const uint64_t new_triangles =
        state.counters.triangles_in - std::exchange(counted_triangles, state.counters.triangles_in);
    draw_is_open &= record > 0 && call->depth == calls.depth(record - 1);
    if (glidetrace::draws(*call)) {
      add_to_draws(*call, state, std::exchange(draw_is_open, true),
                   groups_calls ? new_triangles : family(api()).triangle_count(*call));
    }
    const bool is_in_primitive = groups_calls && words.is_within_primitive(state);
    if (was_in_primitive) primitives.back().last = record;
    if (!std::exchange(was_in_primitive, is_in_primitive) && is_in_primitive) primitives.push_back({record, record});
    draw_is_open &= leaves_draw_open(*call, timeline.changed_state() && !is_in_primitive);
    if (calls.bytes() + draws.size() * sizeof(Draw) + marks.size() * sizeof(LintMark) > kMaxBytes) end = End::kTooLarge;
    if (call->ends_frame) end = End::kShown;
  }
  end_call = reader.calls_read();
  findings = linter->findings.all();
}

void RecordedFrame::add_to_draws(const Call& call, const GpuState& state, bool goes_on, uint64_t triangles) {
  if (!goes_on || call.kind() != Kind::kDraw) draws.push_back(start_draw(state, call, last_record()));
  draws.back().records.last = last_record();
  draws.back().triangles += triangles;
  count_for_caller(last_record(), triangles);
}

size_t RecordedFrame::end_of_list(size_t record) const {
  size_t last = record;
  while (last < last_record() && calls.depth(last + 1) > calls.depth(record)) ++last;
  return last;
}

NumberRange RecordedFrame::whole(NumberRange range) const {
  if (range.last >= calls.number(0) && range.last < end_call)
    range.last = std::max(range.last, calls.number(end_of_list(calls.record_of(range.last))));
  for (const auto [first, last] : primitives) {
    if (range.contains(calls.number(first)) || range.contains(calls.number(last)))
      range = {std::min(range.first, calls.number(first)), std::max(range.last, calls.number(last))};
  }
  return range;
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
