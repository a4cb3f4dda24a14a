// Which draws of a frame of two traces go together.
#pragma once

#include <array>
#include <vector>

#include "format/base/text.h"

namespace glidetrace {

// In order: whether each side has a draw in that step. Throws Error.
using DrawStep = std::array<bool, 2>;
std::vector<DrawStep> pair_draws(const std::array<Path, 2>& traces, uint64_t frame);

}  // namespace glidetrace
