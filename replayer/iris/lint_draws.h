// The rules that one call and the state before it are enough for.
#pragma once

#include "backend/iris/state/machine.h"
#include "replayer/analysis/lint.h"

namespace glidetrace::iris {

enum class Shape : uint8_t { kNone, kPoint, kLine, kPolygon, kOther };

// What a call that is yet to be executed draws, or ends.
Shape shape_drawn_by(const Call& call);
// For a machine that has a window.
void check_against_state(const Machine& machine, const Call& call, FindingList& findings);
// For a call after a bgn that is not ended yet.
void check_within_primitive(Function began_with, const Call& call, FindingList& findings);

}  // namespace glidetrace::iris
