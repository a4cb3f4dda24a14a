// The Windows program has the commands that play a trace on a wrapper.
#include <fcntl.h>
#include <io.h>

#include <cstdio>

#include "format/base/host.h"
#include "replayer/cli/command.h"

int main() {
  using namespace glidetrace;
  _setmode(_fileno(stdout), _O_BINARY);
  std::vector<NamedCommand> commands;
  commands.push_back({"replay", make_replay_command()});
  commands.push_back({"dump-images", make_dump_images_command()});
  const std::vector<std::string> words = command_line();
  return run_command_line(commands, {words.begin() + 1, words.end()});
}
