// All of a machine's state as text, in Glide's terms. See Explainer.
#pragma once

#include <vector>

#include "backend/glide/machine.h"
#include "replayer/explainer.h"

namespace glidetrace {

std::vector<StateValue> state_values(const Machine& machine);
std::vector<StateValue> formulas(const Machine& machine);
std::vector<StateSection> state_sections(const Machine& machine, const Signature& last_call);

}  // namespace glidetrace
