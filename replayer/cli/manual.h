// The man page and the shells' completions, made from what the commands declare.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace glidetrace {

struct OptionHelp {
  std::string names;  // "-o,--output", or for a positional argument "FILE"
  std::string help;
  std::string value;  // stands for it; empty for a flag
  std::vector<std::string> choices;
};

struct CommandHelp {
  std::string name;
  std::string summary;
  std::string details;
  std::vector<std::string> examples;
  std::vector<OptionHelp> options;
  bool runs_program = false;  // that its last words name
};

std::string man_page(const CommandHelp& program, std::span<const CommandHelp> commands);
std::string bash_completion(std::span<const CommandHelp> commands);
std::string zsh_completion(std::span<const CommandHelp> commands);

}  // namespace glidetrace
