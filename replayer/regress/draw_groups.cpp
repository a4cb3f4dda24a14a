#include "replayer/regress/draw_groups.h"

#include <algorithm>
#include <map>

namespace glidetrace {
namespace {

// Where draws are in one trace, and their state. It is put into words only when it has changed.
class DrawStateReader {
 public:
  DrawStateReader(const Path& trace, const Progress& progress)
      : playback_({trace, std::nullopt, kNoDrawing}, progress) {
    playback_.keep_warnings_out_of_log();
  }

  // Returns whether the state is another than at the last call.
  bool go_to(uint64_t call) {
    playback_.play_to_call(call);
    const std::vector<StateSlot> before = slots_;
    explainer(state().api).list_slots(state(), slots_);
    return slots_ != before;
  }
  const GpuState& state() const { return playback_.state(); }

 private:
  Playback playback_;
  std::vector<StateSlot> slots_;
};

std::vector<StateValue> summary_against(const GpuState& state, std::span<const StateValue> defaults) {
  const Explainer& words = explainer(state.api);
  std::vector<StateValue> summary = words.formulas(state);
  for (const StateValue& value : words.values(state)) {
    if (std::ranges::count(defaults, value) == 0) summary.push_back(value);
  }
  return summary;
}

}  // namespace

std::vector<StateValue> summary_of_state(const GpuState& state) {
  return summary_against(state, explainer(state.api).default_values(state));
}

std::vector<DrawGroup> group_draws(const std::array<PlaybackSource, 2>& sources, std::span<const ListedDraw> draws,
                                   const Progress& progress) {
  std::map<std::vector<StateValue>, DrawGroup> by_formulas;
  for (const size_t side : {0, 1}) {
    std::vector<ListedDraw> own;
    std::ranges::copy_if(draws, std::back_inserter(own),
                         [&](const ListedDraw& each) { return each.calls[1].has_value() == (side == 1); });
    if (own.empty()) continue;
    std::ranges::sort(own, {}, [side](const ListedDraw& each) { return each.calls[side]; });
    DrawStateReader reader(sources[side].trace, progress);
    std::vector<StateValue> defaults;
    DrawGroup* group = nullptr;
    for (const ListedDraw& draw : own) {
      if (reader.go_to(draw.calls[side].value()) || group == nullptr) {
        const GpuState& state = reader.state();
        if (group == nullptr) defaults = explainer(state.api).default_values(state);
        const std::vector<StateValue> summary = summary_against(state, defaults);
        group = &by_formulas.try_emplace(explainer(state.api).formulas(state), DrawGroup{summary}).first->second;
        std::erase_if(group->shared, [&](const StateValue& value) { return std::ranges::count(summary, value) == 0; });
      }
      group->draws.push_back(draw);
      group->pixels += draw.pixels;
    }
  }
  std::vector<DrawGroup> groups;
  groups.reserve(by_formulas.size());
  for (auto& [formulas, group] : by_formulas) groups.push_back(std::move(group));
  std::ranges::stable_sort(groups, std::greater(), &DrawGroup::pixels);
  return groups;
}

}  // namespace glidetrace
