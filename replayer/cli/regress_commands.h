#pragma once

#include "replayer/cli/command.h"

namespace glidetrace {

std::unique_ptr<Command> make_bisect_command();
std::unique_ptr<Command> make_check_command();

}  // namespace glidetrace
