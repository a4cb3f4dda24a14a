#pragma once

#include "format/base/tool/process.h"

namespace glidetrace {

// The processes below ours, as /proc tells. Leaves out those of `except`, and all below them.
std::vector<Process> descendants(std::span<const Process> except);

}  // namespace glidetrace
