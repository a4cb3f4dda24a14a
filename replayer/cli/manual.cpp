#include "replayer/cli/manual.h"

#include <fmt/format.h>

#include "format/base/text.h"
#include "format/trace/header.h"

namespace glidetrace {
namespace {

bool is_positional(const OptionHelp& option) { return !option.names.starts_with('-'); }

bool takes_path(const OptionHelp& option) {
  for (const std::string_view word : {"FILE", "OUT", "LIB", "PNG", "PREFIX", "FOLDER"}) {
    if (option.value.find(word) != std::string::npos) return true;
  }
  return false;
}

std::string with_escapes(std::string_view text, std::string_view special) {
  std::string escaped;
  for (const char letter : text)
    escaped += special.find(letter) != special.npos ? std::string{'\\', letter} : std::string{letter};
  return escaped;
}

// \& keeps a line that starts with a point from being taken for a request.
std::string roff(std::string_view text) {
  std::string lines;
  for (const std::string_view line : split(text, "\n")) lines += fmt::format("\\&{}\n", with_escapes(line, "-\\"));
  for (size_t at = 0; (at = lines.find('\'', at)) != std::string::npos;) lines.replace(at, 1, "\\(aq");
  return lines;
}

std::string roff_examples(const CommandHelp& command) {
  return fmt::format(".PP\n.RS\n.nf\n{}.fi\n.RE\n", roff(fmt::to_string(fmt::join(command.examples, "\n"))));
}

std::string zsh_quoted(std::string text) {
  for (size_t at = 0; (at = text.find('\'', at)) != std::string::npos; at += 4) text.replace(at, 1, "'\\''");
  return fmt::format("'{}'", text);
}

}  // namespace

std::string man_page(const CommandHelp& program, std::span<const CommandHelp> commands) {
  std::string page = fmt::format(
      ".TH GLIDETRACE 1 \"\" \"glidetrace {}\"\n.nh\n.ad l\n.SH NAME\nglidetrace \\- a frame debugger for 3dfx Glide, "
      "IRIS GL and RRedline\n"
      ".SH SYNOPSIS\n.B glidetrace\n.I COMMAND\n[\\fIOPTION\\fR...] [\\fIFILE\\fR...]\n.SH DESCRIPTION\n{}{}{}.SH "
      "COMMANDS\n",
      release(), roff(program.summary), roff(program.details), roff_examples(program));
  for (const CommandHelp& command : commands) {
    page += fmt::format(".SS {}\n{}{}", with_escapes(command.name, "-"), roff(command.summary + "."),
                        roff(command.details));
    for (const OptionHelp& option : command.options) {
      page += fmt::format(
          ".TP\n\\fB{}\\fR \\fI{}\\fR\n{}",
          with_escapes(fmt::to_string(fmt::join(split(option.names, ","), ", ")), "-"),
          is_positional(option) ? "" : with_escapes(fmt::to_string(fmt::join(split(option.value, "|"), " | ")), "-"),
          roff(option.help));
    }
    page += roff_examples(command);
  }
  return page +
         ".SH ENVIRONMENT\n"
         "A library that a title loads reads GLIDETRACE_FILE, GLIDETRACE_DRIVER and the other settings of capture.md.\n"
         "GLIDETRACE_ISA limits the instructions that draw, and GLIDETRACE_CACHE_MB the cache under XDG_CACHE_HOME.\n"
         "GLIDETRACE_FRAME_WORK raises the limit on the work of one frame, in millions of pixels.\n"
         "WINE names the Wine that runs a .exe, and NO_COLOR turns colour off.\n"
         ".SH SEE ALSO\nThe manual in share/doc/glidetrace, which starts with README.md.\n";
}

std::string bash_completion(std::span<const CommandHelp> commands) {
  std::string names, cases;
  for (const CommandHelp& command : commands) {
    names += command.name + " ";
    std::string options;
    for (const OptionHelp& option : command.options) {
      for (const std::string_view name :
           is_positional(option) ? std::vector<std::string_view>() : split(option.names, ",")) {
        options += fmt::format("{} ", name);
        if (option.value.empty() || takes_path(option)) continue;
        cases += fmt::format("    '{} {}') words='{}'; compopt +o default 2>/dev/null ;;\n", command.name, name,
                             fmt::join(option.choices, " "));
      }
    }
    cases += fmt::format("    '{} '*) [[ $current == -* ]] && words='{}--help' ;;\n", command.name, options);
  }
  return fmt::format(R"sh(_glidetrace() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='{}--help --version'
  else case "${{COMP_WORDS[1]}} ${{COMP_WORDS[COMP_CWORD - 1]}}" in
{}  esac fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _glidetrace glidetrace
)sh",
                     names, cases);
}

std::string zsh_completion(std::span<const CommandHelp> commands) {
  std::string names, cases;
  for (const CommandHelp& command : commands) {
    names += fmt::format("  {}\n", zsh_quoted(command.name + ":" + command.summary));
    cases += fmt::format("  {}) _arguments -S", command.name);
    for (const OptionHelp& option : command.options) {
      const std::string action = takes_path(option)       ? "_files"
                                 : option.choices.empty() ? " "
                                                          : fmt::format("({})", fmt::join(option.choices, " "));
      const std::string value =
          option.value.empty() ? "" : fmt::format(":{}:{}", with_escapes(option.value, ":"), action);
      for (const std::string_view name :
           is_positional(option) ? std::vector<std::string_view>() : split(option.names, ","))
        cases += " \\\n    " + zsh_quoted(fmt::format("{}[{}]{}", name, with_escapes(option.help, "[]"), value));
    }
    cases += command.runs_program ? " \\\n    '*::program:_normal' ;;\n" : " \\\n    '*:file:_files' ;;\n";
  }
  return fmt::format(R"sh(#compdef glidetrace
local -a subcommands=(
{})
if ((CURRENT == 2)); then
  _describe command subcommands
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     names, cases);
}

}  // namespace glidetrace
