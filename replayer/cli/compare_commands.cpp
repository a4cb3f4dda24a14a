#include "replayer/cli/command.h"

namespace glidetrace {

void add_compare_commands(std::vector<NamedCommand>& /*commands*/) {}

}  // namespace glidetrace
