// All of a machine's state as text, in Glide's terms.
#pragma once

#include <string>
#include <vector>

#include "backend/glide/machine.h"

namespace glidetrace {

struct StateValue {
  std::string name;  // grTexFilterMode(GR_TMU0)
  std::string text;  // minify = GR_TEXTUREFILTER_BILINEAR, ...
};

// One for each of list_state_slots(), in that order.
std::vector<StateValue> state_values(const Machine& machine);

// What the combine units, the fog unit and blending come to, from the first TMU on: {"rgb", "texture * iterated"}.
std::vector<StateValue> formulas(const Machine& machine);

}  // namespace glidetrace
