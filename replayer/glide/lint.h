// The mistakes that the Glide guide warns of.
#pragma once

#include <memory>

#include "backend/glide/machine.h"
#include "replayer/analysis/lint.h"

namespace glidetrace {

std::unique_ptr<RuleChecker> check_glide_rules(const Machine& start);

}  // namespace glidetrace
