#pragma once

#include "replayer/regress/check.h"

namespace glidetrace {

// The XML that CI servers read: a test case for each trace.
std::string junit_report(std::span<const CheckResult> results);

}  // namespace glidetrace
