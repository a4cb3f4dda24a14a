// `glidetrace inspect` runs this program in its own place, with its own arguments.
#include "inspector/app.h"

namespace glidetrace::inspector {
namespace {

class InspectorCommand final : public Command {
 public:
  void declare(Options& options) override { flags_.declare(options); }

  int run() override {
    flags_.check();
    App(flags_).run();
    return kExitFine;
  }

 private:
  InspectFlags flags_;
};

}  // namespace
}  // namespace glidetrace::inspector

int main(int argc, char** argv) {
  std::vector<glidetrace::NamedCommand> commands;
  commands.push_back({"inspect", std::make_unique<glidetrace::inspector::InspectorCommand>()});
  return glidetrace::run_command_line(commands, {argv + 1, argv + argc});
}
