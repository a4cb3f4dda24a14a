#include "replayer/cli/regress_commands.h"

namespace glidetrace {

void add_regress_commands(std::vector<NamedCommand>& commands) {
  commands.push_back({"bisect", make_bisect_command()});
  commands.push_back({"check", make_check_command()});
}

}  // namespace glidetrace
