// The mistakes that the IRIS GL guide warns of.
#pragma once

#include <memory>

#include "backend/iris/state/machine.h"
#include "replayer/analysis/lint.h"

namespace glidetrace::iris {

std::unique_ptr<RuleChecker> check_iris_rules(const Machine& start);

}  // namespace glidetrace::iris
