#include "replayer/cli/command.h"

namespace glidetrace {

std::unique_ptr<Command> make_state_command();
std::unique_ptr<Command> make_history_command();
std::unique_ptr<Command> make_lint_command();
std::unique_ptr<Command> make_stats_command();
std::unique_ptr<Command> make_export_command();

void add_analysis_commands(std::vector<NamedCommand>& commands) {
  commands.push_back({"state", make_state_command()});
  commands.push_back({"history", make_history_command()});
  commands.push_back({"lint", make_lint_command()});
  commands.push_back({"stats", make_stats_command()});
  commands.push_back({"export", make_export_command()});
}

}  // namespace glidetrace
