// The misuse of what later boards add.
#pragma once

#include "backend/glide/machine.h"
#include "backend/voodoo/pixel/pipeline.h"
#include "replayer/analysis/lint.h"

namespace glidetrace {

// For any call, before it is executed.
void check_board_has(const Machine& machine, const Call& call, FindingList& findings);
// For a draw.
void check_extensions(const Machine& machine, const Pipeline& p, FindingList& findings);

}  // namespace glidetrace
