#include "format/base/tool/console.h"
#include "format/base/tool/heap.h"
#include "replayer/cli/command.h"

// NOLINTNEXTLINE(bugprone-exception-escape): it fears the making of an empty JSON array.
int main(int argc, char** argv) {
  using namespace glidetrace;
  keep_freed_memory();
  std::vector<NamedCommand> commands;
  commands.push_back({"trace", make_trace_command()});
  commands.push_back({"replay", make_replay_command()});
  commands.push_back({"inspect", make_inspect_command()});
  commands.push_back({"info", make_info_command()});
  commands.push_back({"dump", make_dump_command()});
  commands.push_back({"dump-images", make_dump_images_command()});
  commands.push_back({"state", make_state_command()});
  commands.push_back({"history", make_history_command()});
  commands.push_back({"view", make_view_command()});
  commands.push_back({"textures", make_textures_command()});
  commands.push_back({"lint", make_lint_command()});
  commands.push_back({"stats", make_stats_command()});
  commands.push_back({"export", make_export_command()});
  commands.push_back({"diff", make_diff_command()});
  commands.push_back({"diff-images", make_diff_images_command()});
  commands.push_back({"bisect", make_bisect_command()});
  commands.push_back({"check", make_check_command()});
  commands.push_back({"trim", make_trim_command()});
  commands.push_back({"minimize", make_minimize_command()});
  commands.push_back({"edit", make_edit_command()});
  commands.push_back({"sed", make_sed_command()});
  commands.push_back({"repair", make_repair_command()});
  return run_command_line(commands, program_arguments({argv, size_t(argc)}));
}
