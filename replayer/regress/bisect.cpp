#include "replayer/regress/bisect.h"

#include <algorithm>

#include "replayer/output/abridged_call.h"
#include "replayer/regress/blame.h"
#include "replayer/regress/whole_trace.h"

namespace glidetrace {
namespace {

using WalkPlans = std::array<FrameWalk::Plan, 2>;

// As Playback::step_frame(), and notes how to walk through that frame.
bool play_and_plan(Playback& playback, FrameWalk::Plan& plan) {
  const TraceReader& reader = playback.reader();
  plan = {.frame = reader.frames_read(), .draws = {reader.calls_read(), reader.calls_read()}};
  while (const Call* run = playback.step_run()) {
    if (draws(*run)) plan.draws.last = reader.calls_read() - 1;
    plan.shown = run->kind() == Kind::kSwap ? SurfaceName::kBack : SurfaceName::kFront;
    if (run->ends_frame) return true;
  }
  return false;
}

Bisection find_differing_frame(const std::array<PlaybackSource, 2>& sources, int tolerance, const Progress& progress,
                               WalkPlans& plans) {
  using Verdict = Bisection::Verdict;
  std::array<Playback, 2> sides{Playback(sources[0]), Playback(sources[1])};
  sides[1].keep_warnings_out_of_log();
  for (Bisection result;; ++result.frame) {
    for (const size_t side : {0, 1}) {
      if (play_and_plan(sides[side], plans[side])) {
        result.frames[side].emplace(sides[side].buffer(SurfaceName::kFront));
      } else {
        sides[side].catch_up();
        require_whole_trace(sides[side].reader());
        result.frames[side].reset();
      }
    }
    const auto& [a, b] = result.frames;
    if (!a && !b) return result;
    if (!a || !b) {
      result.verdict = Verdict::kFrameMissing;
    } else if (a->size() != b->size()) {
      result.verdict = Verdict::kSizesDiffer;
    } else if (result.mismatch = find_mismatch(*a, *b, tolerance); !result.mismatch.empty()) {
      result.verdict = Verdict::kPixelsDiffer;
    }
    if (result.verdict != Verdict::kSame) return result;
    progress(sides[0].reader().progress(), result.frame);
  }
}

std::vector<StateValue> summary_of_state(const GpuState& state) {
  const Explainer& words = explainer(state.api);
  const std::vector<StateValue> initial = words.default_values(state);
  std::vector<StateValue> summary = words.formulas(state);
  for (const StateValue& value : words.values(state)) {
    const auto first = std::ranges::find(initial, value.name, &StateValue::name);
    if (first == initial.end() || first->text != value.text) summary.push_back(value);
  }
  return summary;
}

struct DrawAndState {
  BlamedDraw draw;
  std::unique_ptr<GpuState> state;
};

// A driver cannot go back, so this starts again.
DrawAndState look_at_draw(const PlaybackSource& source, uint64_t number, SurfaceName shown, const Progress& progress) {
  Playback playback(source, progress);
  playback.keep_warnings_out_of_log();
  playback.skip_to_call(number);
  while (playback.reader().calls_read() < number && playback.step() != nullptr) continue;
  BlamedDraw draw{.call = number, .before = OwnedSurface(playback.buffer(shown))};
  std::unique_ptr<GpuState> state = playback.state().copy();
  draw.state = explainer(state->api).values(*state);
  draw.summary = summary_of_state(*state);
  const Call* call = playback.step();
  if (call == nullptr) throw Error("{} changed while it was read", to_utf8(source.trace));
  draw.text = abridged_call_text(state->api, *call);
  draw.after = OwnedSurface(playback.buffer(shown));
  return {std::move(draw), std::move(state)};
}

DrawPair blame_in_one_trace(const std::array<PlaybackSource, 2>& sources, FrameWalk::Plan plan, const Mismatch& pixels,
                            int tolerance, const Progress& progress) {
  const auto walk = [&] {
    FrameWalk a(sources[0], plan, pixels, progress);
    FrameWalk b(sources[1], plan, pixels, progress);
    return blame_in_step(a, b, tolerance);
  };
  std::optional<DrawInStep> draw = walk();
  // What a driver drew out of bounds is found up to so many draws late.
  if (draw && draw->draws_before >= 2 * FrameWalk::kDrawsBetweenLooks) {
    plan.first_close_draw = draw->draws_before - FrameWalk::kDrawsBetweenLooks;
    draw = walk();
  }
  return draw ? DrawPair{draw->call, draw->call} : DrawPair();
}

}  // namespace

Bisection bisect(const std::array<PlaybackSource, 2>& sources, int tolerance, const Progress& progress) {
  WalkPlans plans;
  Bisection result = find_differing_frame(sources, tolerance, progress, plans);
  if (result.verdict != Bisection::Verdict::kPixelsDiffer) return result;

  const bool one_trace = sources[0].trace == sources[1].trace;
  const DrawPair calls = [&] {
    if (one_trace) return blame_in_one_trace(sources, plans[0], result.mismatch, tolerance, progress);
    FrameWalk a(sources[0], plans[0], result.mismatch, progress);
    FrameWalk b(sources[1], plans[1], result.mismatch, progress);
    return blame_by_history(a, b);
  }();
  std::vector<std::unique_ptr<GpuState>> states;
  for (const size_t side : {0, 1}) {
    if (!calls[side]) continue;
    DrawAndState seen = look_at_draw(sources[side], *calls[side], plans[side].shown, progress);
    result.draws[side] = std::move(seen.draw);
    states.push_back(std::move(seen.state));
  }
  if (!one_trace && states.size() == 2 && &explainer(states[0]->api) == &explainer(states[1]->api))
    result.differing_memory = explainer(states[0]->api).differing_memory(*states[0], *states[1]);
  return result;
}

}  // namespace glidetrace
