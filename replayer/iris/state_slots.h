// The state of the current window, and the colour maps, as slots.
#pragma once

#include "backend/iris/state/machine.h"
#include "replayer/explainer.h"

namespace glidetrace::iris {

// Slots that are no setter's go by the function that has most to do with them, and by these keys, which no call of it
// has as its first argument. The configuration that waits for a gconfig goes by getdisplaymode.
constexpr uint32_t kFirstMapKey = 0x10000;  // of mapcolor, plus the Layer
// Of loadmatrix for a matrix, and of pushmatrix for those below it.
inline constexpr std::array kMatrixKeys{MatrixMode::kMVIEWING, MatrixMode::kMPROJECTION, MatrixMode::kMTEXTURE};

// The current one, or one with the defaults if none is open.
const Window& window_of(const Machine& machine);
const MatrixStack& stack_of(const Transforms& transforms, MatrixMode key);
inline bool blends(const WindowSettings& settings) {
  return settings.blendfunction.source != SourceFactor::kBF_ONE ||
         settings.blendfunction.destination != DestinationFactor::kBF_ZERO;
}

// See Explainer.
void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots);
bool list_state_slots_set_by(const Call& call, const Machine& machine, std::vector<StateSlot>& slots);
std::vector<bool> slots_unlike_defaults(const Machine& machine);

}  // namespace glidetrace::iris
