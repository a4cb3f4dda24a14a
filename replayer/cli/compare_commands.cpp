#include "replayer/cli/compare_commands.h"

namespace glidetrace {

void add_compare_commands(std::vector<NamedCommand>& commands) {
  commands.push_back({"diff", make_diff_command()});
  commands.push_back({"diff-images", make_diff_images_command()});
  commands.push_back({"trim", make_trim_command()});
  commands.push_back({"minimize", make_minimize_command()});
}

}  // namespace glidetrace
