#pragma once

#include "backend/verite/machine.h"
#include "replayer/analysis/lint.h"

namespace glidetrace::redline {

std::unique_ptr<RuleChecker> check_redline_rules(const Machine& start);

}  // namespace glidetrace::redline
