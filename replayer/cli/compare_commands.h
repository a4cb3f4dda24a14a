// The commands that compare traces and that make them smaller.
#pragma once

#include "replayer/cli/command.h"

namespace glidetrace {

std::unique_ptr<Command> make_diff_command();
std::unique_ptr<Command> make_diff_images_command();
std::unique_ptr<Command> make_trim_command();
std::unique_ptr<Command> make_minimize_command();

}  // namespace glidetrace
