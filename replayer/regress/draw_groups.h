// Draws that differ, by the state that they share, since that is what a driver's author has to fix.
#pragma once

#include "replayer/explainer.h"
#include "replayer/regress/blame.h"

namespace glidetrace {

struct ListedDraw {
  uint64_t frame = 0;
  DrawPair calls;
  uint64_t pixels = 0;
};

// Those with the same formulas.
struct DrawGroup {
  std::vector<StateValue> shared;  // those, and the state that all have alike and that is not the default
  std::vector<ListedDraw> draws;
  uint64_t pixels = 0;
};

// The formulas, and the state that is not as the window opened with it.
std::vector<StateValue> summary_of_state(const GpuState& state);

// The group with most pixels comes first. A draw's state is that of side B, if it has one there.
std::vector<DrawGroup> group_draws(const std::array<PlaybackSource, 2>& sources, std::span<const ListedDraw> draws,
                                   const Progress& progress);

}  // namespace glidetrace
