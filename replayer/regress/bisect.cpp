#include "replayer/regress/bisect.h"

#include <algorithm>

#include "replayer/output/abridged_call.h"
#include "replayer/regress/blame.h"
#include "replayer/regress/whole_trace.h"

namespace glidetrace {
namespace {

// Also gives the buffer that each side makes that frame in.
Bisection find_differing_frame(const std::array<PlaybackSource, 2>& sources, int tolerance,
                               const std::function<void(const TraceReader&)>& on_frame,
                               std::array<SurfaceName, 2>& shown) {
  using Verdict = Bisection::Verdict;
  std::array<Playback, 2> sides{Playback(sources[0]), Playback(sources[1])};
  sides[1].keep_warnings_out_of_log();
  for (Bisection result;; ++result.frame) {
    for (const size_t side : {0, 1}) {
      if (const Call* end = sides[side].step_frame()) {
        shown[side] = end->kind() == Kind::kSwap ? SurfaceName::kBack : SurfaceName::kFront;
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
    on_frame(sides[0].reader());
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
DrawAndState look_at_draw(const PlaybackSource& source, uint64_t number, SurfaceName shown) {
  Playback playback(source);
  playback.keep_warnings_out_of_log();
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

}  // namespace

Bisection bisect(const std::array<PlaybackSource, 2>& sources, int tolerance,
                 const std::function<void(const TraceReader&)>& on_frame) {
  std::array<SurfaceName, 2> shown{};
  Bisection result = find_differing_frame(sources, tolerance, on_frame, shown);
  if (result.verdict != Bisection::Verdict::kPixelsDiffer) return result;

  const bool one_trace = sources[0].trace == sources[1].trace;
  const DrawPair calls = [&] {
    FrameWalk a(sources[0], result.frame, shown[0]);
    FrameWalk b(sources[1], result.frame, shown[1]);
    return one_trace ? blame_in_step(a, b, result.mismatch, tolerance) : blame_by_history(a, b, result.mismatch);
  }();
  std::vector<std::unique_ptr<GpuState>> states;
  for (const size_t side : {0, 1}) {
    if (!calls[side]) continue;
    DrawAndState seen = look_at_draw(sources[side], *calls[side], shown[side]);
    result.draws[side] = std::move(seen.draw);
    states.push_back(std::move(seen.state));
  }
  if (!one_trace && states.size() == 2 && &explainer(states[0]->api) == &explainer(states[1]->api))
    result.differing_memory = explainer(states[0]->api).differing_memory(*states[0], *states[1]);
  return result;
}

}  // namespace glidetrace
