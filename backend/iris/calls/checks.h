// What holds for calls of any chapter.
#pragma once

#include "backend/iris/calls/context.h"

namespace glidetrace::iris {

bool needs_window(Function function);
// Whether each whole number is within its type, and each constant one of its enumeration. It reports one that is not.
bool has_valid_arguments(const Call& call, Misuses& misuses);
// For a call that draws: reports modes that cannot be what the program meant.
void check_configuration(const Context& context);

}  // namespace glidetrace::iris
