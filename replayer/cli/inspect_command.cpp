// The inspector is a program of its own, so that no other command needs X or OpenGL.
#include <unistd.h>

#include <cstring>

#include "backend/window/display.h"
#include "format/base/error.h"
#include "format/base/host.h"
#include "replayer/cli/inspect_flags.h"
#include "replayer/installation.h"

namespace glidetrace {
namespace {

class InspectCommand final : public Command {
 public:
  void declare(Options& options) override { flags_.declare(options); }

  int run() override {
    flags_.check();
    if (!Display::is_available())
      throw Error("there is no display for the inspector; view, history, state and textures answer without one");
    const Path inspector = own_library_folder() / "glidetrace-inspector";
    std::vector<std::string> words = command_line();
    std::vector<char*> arguments;
    arguments.reserve(words.size() + 1);
    for (std::string& word : words) arguments.push_back(word.data());
    arguments.push_back(nullptr);
    execv(inspector.c_str(), arguments.data());
    throw Error("cannot run {}: {}", to_utf8(inspector), std::strerror(errno));
  }

 private:
  InspectFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_inspect_command() { return std::make_unique<InspectCommand>(); }

}  // namespace glidetrace
