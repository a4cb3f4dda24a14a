// The inspector is a program of its own, so that no other command needs X or OpenGL.
#include "backend/window/display.h"
#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/tool/places.h"
#include "format/base/tool/process.h"
#include "replayer/cli/inspect_flags.h"

namespace glidetrace {
namespace {

class InspectCommand final : public Command {
 public:
  void declare(Options& options) override { flags_.declare(options); }

  int run() override {
    flags_.check();
    if (!Display::is_available())
      throw Error("there is no display for the inspector; view, history, state and textures answer without one");
    Launch launch{command_line()};
    launch.command[0] = to_utf8(own_program("glidetrace-inspector"));
    return run_in_place(launch);
  }

 private:
  InspectFlags flags_;
};

}  // namespace

std::unique_ptr<Command> make_inspect_command() { return std::make_unique<InspectCommand>(); }

}  // namespace glidetrace
