// A subcommand of glidetrace, and how it states its options.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "format/base/text.h"
#include "replayer/cli/manual.h"

namespace CLI {
class App;
}

namespace glidetrace {

constexpr int kExitFine = 0;
constexpr int kExitFindings = 1;  // or differences
constexpr int kExitBadInput = 2;

// What a place in a trace is counted in.
enum class Unit : uint8_t { kFrame, kCall };

// A thin face on CLI11, which is slow to compile. A name without dashes is a positional argument, and `placeholder`
// stands for the value in the help.
class Options {
 public:
  Options(CLI::App& app, const std::vector<std::string>& arguments, CommandHelp& help)
      : app_(app), arguments_(arguments), help_(help) {}

  // `examples` are whole command lines, each with its comment if it needs one.
  void describe(const std::string& summary, const std::string& details, const std::vector<std::string>& examples);

  void flag(const std::string& name, bool& value, const std::string& help);
  void required(const std::string& name, const std::string& placeholder, std::string& value, const std::string& help);
  void optional(const std::string& name, const std::string& placeholder, std::optional<std::string>& value,
                const std::string& help);
  void number(const std::string& name, std::optional<uint64_t>& value, uint64_t least, uint64_t most,
              const std::string& help);
  // --frame or --call. In these two, `last` is that of the trace which the first positional argument names.
  void place(Unit unit, std::optional<uint64_t>& value, const std::string& help);
  // --frames or --calls, which may be spelled like those too.
  void places(Unit unit, const std::string& placeholder, std::optional<std::string>& value, const std::string& help);
  // `value` starts as the default.
  void choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  void repeated(const std::string& name, const std::string& placeholder, std::vector<std::string>& values,
                const std::string& help);
  // The words from the first that is no option on.
  void rest(const std::string& name, std::vector<std::string>& words, const std::string& help);

 private:
  CLI::App& app_;
  const std::vector<std::string>& arguments_;
  CommandHelp& help_;
};

class Command {
 public:
  virtual ~Command() = default;
  virtual void declare(Options& options) = 0;
  // Returns the exit status, or throws Error for kExitBadInput.
  virtual int run() = 0;
};

struct NamedCommand {
  std::string name;
  std::unique_ptr<Command> command;
};

// Parses the arguments, runs the command that they name, and reports its errors.
int run_command_line(const std::vector<NamedCommand>& commands, const std::vector<std::string>& arguments);

std::unique_ptr<Command> make_trace_command();
std::unique_ptr<Command> make_replay_command();
std::unique_ptr<Command> make_info_command();
std::unique_ptr<Command> make_dump_command();
std::unique_ptr<Command> make_dump_images_command();
std::unique_ptr<Command> make_inspect_command();
std::unique_ptr<Command> make_view_command();
std::unique_ptr<Command> make_textures_command();
std::unique_ptr<Command> make_state_command();
std::unique_ptr<Command> make_history_command();
std::unique_ptr<Command> make_lint_command();
std::unique_ptr<Command> make_stats_command();
std::unique_ptr<Command> make_export_command();
std::unique_ptr<Command> make_diff_command();
std::unique_ptr<Command> make_diff_images_command();
std::unique_ptr<Command> make_bisect_command();
std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_trim_command();
std::unique_ptr<Command> make_minimize_command();
std::unique_ptr<Command> make_edit_command();
std::unique_ptr<Command> make_sed_command();
std::unique_ptr<Command> make_repair_command();

}  // namespace glidetrace
