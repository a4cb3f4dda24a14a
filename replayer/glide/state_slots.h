// A machine's state as the arguments of Glide's calls. See Explainer.
#pragma once

#include <vector>

#include "backend/glide/machine.h"
#include "replayer/explainer.h"

namespace glidetrace {

void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots);
bool list_state_slots_set_by(Function function, const Machine& machine, std::vector<StateSlot>& slots);
std::vector<bool> slots_from_before_opening(const Machine& machine);

}  // namespace glidetrace
