// Starts a program from inside a title, which is not to notice.
#pragma once

#include "format/base/text.h"

namespace glidetrace {

// The program is no child of this process, so there is no SIGCHLD and nothing for wait() to find. It has a session of
// its own, default signals, none of the loader's variables, and no descriptors but these two, which are above 2, as its
// standard input and error. Throws Error.
void start_detached(const Path& program, int input, int errors);

}  // namespace glidetrace
