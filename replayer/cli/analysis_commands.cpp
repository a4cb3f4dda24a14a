#include "replayer/cli/command.h"

namespace glidetrace {

void add_analysis_commands(std::vector<NamedCommand>& /*commands*/) {}

}  // namespace glidetrace
