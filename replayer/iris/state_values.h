// IRIS GL's state in words. See Explainer.
#pragma once

#include "backend/iris/state/machine.h"
#include "replayer/explainer.h"

namespace glidetrace::iris {

std::vector<StateValue> state_values(const Machine& machine);
// It is in color_map_text.cpp.
StateValue color_map_value(const ColorMaps& maps, Layer layer);
// These are in state_sections.cpp.
std::vector<StateValue> formulas(const Machine& machine);
std::vector<StateSection> state_sections(const Machine& machine, const Signature& last_call);

}  // namespace glidetrace::iris
