// The Verite's registers, palette and display as slots, values and parts of the pipeline.
#pragma once

#include "backend/verite/machine.h"
#include "replayer/explainer.h"

namespace glidetrace::redline {

void list_state_slots(const Machine& machine, std::vector<StateSlot>& slots);
bool list_state_slots_set_by(const Call& call, const Machine& machine, std::vector<StateSlot>& slots);
std::vector<StateValue> state_values(const Registers& registers, const Display& display);
std::vector<StateValue> state_formulas(const Machine& machine);
std::vector<StateSection> state_sections(const Machine& machine);

}  // namespace glidetrace::redline
