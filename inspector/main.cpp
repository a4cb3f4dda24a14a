// `glidetrace inspect` runs this program in its own place, with its own arguments. A desktop runs it with none, or with
// a file that was dropped on it.
#include "format/base/tool/console.h"
#include "inspector/app.h"

namespace glidetrace::inspector {
namespace {

class InspectorCommand final : public Command {
 public:
  explicit InspectorCommand(std::optional<Path> dropped) : dropped_(std::move(dropped)) {}

  void declare(Options& options) override { flags_.declare(options); }

  int run() override try {
    flags_.check();
    App app(flags_);
    if (dropped_) app.take_drop(*dropped_);
    app.run();
    return kExitFine;
  } catch (const std::exception& error) {
    tell_if_unheard(error.what());
    throw;
  }

 private:
  InspectFlags flags_;
  std::optional<Path> dropped_;
};

}  // namespace
}  // namespace glidetrace::inspector

int main(int argc, char** argv) {
  using namespace glidetrace;
  std::vector<std::string> arguments = program_arguments({argv, size_t(argc)});
  std::optional<Path> dropped;
  if (arguments.empty() || arguments[0] != "inspect") {
    if (!arguments.empty()) dropped = path_from_utf8(arguments[0]);
    arguments = {"inspect"};
  }
  std::vector<NamedCommand> commands;
  commands.push_back({"inspect", std::make_unique<inspector::InspectorCommand>(dropped)});
  return run_command_line(commands, arguments);
}
