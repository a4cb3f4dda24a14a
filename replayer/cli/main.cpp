#include "replayer/cli/command.h"

int main(int argc, char** argv) {
  using namespace glidetrace;
  std::vector<NamedCommand> commands;
  commands.push_back({"trace", make_trace_command()});
  commands.push_back({"replay", make_replay_command()});
  commands.push_back({"info", make_info_command()});
  commands.push_back({"dump", make_dump_command()});
  commands.push_back({"dump-images", make_dump_images_command()});
  add_analysis_commands(commands);
  add_compare_commands(commands);
  add_regress_commands(commands);
  return run_command_line(commands, {argv + 1, argv + argc});
}
