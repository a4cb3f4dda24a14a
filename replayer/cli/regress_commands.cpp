#include "replayer/cli/command.h"

namespace glidetrace {

void add_regress_commands(std::vector<NamedCommand>& /*commands*/) {}

}  // namespace glidetrace
