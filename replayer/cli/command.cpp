#include "replayer/cli/command.h"

#include <CLI/CLI.hpp>
#include <cstdio>

#include "backend/work_meter.h"
#include "format/base/error.h"
#include "format/base/float_mode.h"
#include "format/base/log.h"
#include "format/call_set.h"
#include "format/trace/header.h"
#include "format/trace/wire.h"
#include "replayer/cli/last_place.h"
#include "replayer/output/terminal.h"

namespace glidetrace {
namespace {

constexpr size_t kHelpColumn = 28;

std::string with_examples(const std::string& details, const std::vector<std::string>& examples) {
  std::string text = details.empty() ? "Examples:" : details + "\n\nExamples:";
  for (const std::string& example : examples) text += "\n  " + example;
  return text;
}

std::string option_for(Unit unit) { return unit == Unit::kFrame ? "--frame" : "--call"; }

// Once all arguments have been read.
Path first_positional(const CLI::App& app) {
  const auto all = app.get_options([](const CLI::Option* option) { return option->get_positional(); });
  return all.empty() || all[0]->empty() ? Path() : path_from_utf8(all[0]->results()[0]);
}

uint64_t number_within(const std::string& name, const std::string& text, uint64_t least, uint64_t most) {
  const std::optional<uint64_t> value = parse_number(text);
  if (!value) throw Error("{} takes a whole number, not '{}'", name, text);
  if (*value < least || *value > most) throw Error("{} takes a number from {} to {}, not {}", name, least, most, text);
  return *value;
}

int run_chosen(CLI::App& app, const std::vector<NamedCommand>& commands, std::vector<std::string> arguments) {
  if (arguments.size() == 2 && arguments[1] == "/?") arguments[1] = "--help";
  if (!arguments.empty() && (arguments[0] == "help" || arguments[0] == "/?"))
    arguments =
        arguments.size() > 1 ? std::vector<std::string>{arguments[1], "--help"} : std::vector<std::string>{"--help"};
  const auto is_first_word = [&](const NamedCommand& each) { return each.name == arguments[0]; };
  if (!arguments.empty() && !arguments[0].starts_with('-') &&
      std::none_of(commands.begin(), commands.end(), is_first_word)) {
    throw Error("there is no command '{}'; see glidetrace --help", arguments[0]);
  }
  try {
    app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    throw Error("{}; see glidetrace {}--help", error.what(), chosen.empty() ? "" : chosen[0]->get_name() + " ");
  }
  for (const NamedCommand& each : commands) {
    if (app.got_subcommand(each.name)) return each.command->run();
  }
  std::fputs(app.help().c_str(), stderr);
  return kExitBadInput;
}

}  // namespace

void Options::describe(const std::string& summary, const std::string& details,
                       const std::vector<std::string>& examples) {
  help_ = {app_.get_name(), summary, details, examples};
  app_.description(summary);
  app_.footer(with_examples(details, examples));
}

void Options::flag(const std::string& name, bool& value, const std::string& help) {
  help_.options.push_back({name, help});
  app_.add_flag(name, value, help);
}

void Options::required(const std::string& name, const std::string& placeholder, std::string& value,
                       const std::string& help) {
  help_.options.push_back({name, help, placeholder});
  app_.add_option(name, value, help)->required()->option_text(placeholder.empty() ? " " : placeholder);
}

void Options::optional(const std::string& name, const std::string& placeholder, std::optional<std::string>& value,
                       const std::string& help) {
  help_.options.push_back({name, help, placeholder});
  app_.add_option_function<std::string>(
          name, [&value](const std::string& text) { value = text; }, help)
      ->option_text(placeholder.empty() ? " " : placeholder);
}

void Options::number(const std::string& name, std::optional<uint64_t>& value, uint64_t least, uint64_t most,
                     const std::string& help) {
  const auto take = [&value, name, least, most](const std::string& text) {
    value = number_within(name, text, least, most);
  };
  help_.options.push_back({name, help, "N"});
  app_.add_option_function<std::string>(name, take, help)->option_text("N");
}

void Options::place(Unit unit, std::optional<uint64_t>& value, const std::string& help) {
  const std::string name = option_for(unit);
  const auto take = [&app = app_, &value, name, unit](const std::string& text) {
    value = number_within(name, with_last_as_number(text, unit, first_positional(app)), 0, kEndless - 1);
  };
  help_.options.push_back({name, help, "N"});
  app_.add_option_function<std::string>(name, take, help)->option_text("N");
}

void Options::places(Unit unit, const std::string& placeholder, std::optional<std::string>& value,
                     const std::string& help) {
  const std::string names = fmt::format("{0}s,{0}", option_for(unit));
  const auto take = [&app = app_, &value, unit](const std::string& text) {
    value = with_last_as_number(text, unit, first_positional(app));
  };
  help_.options.push_back({names, help, placeholder});
  app_.add_option_function<std::string>(names, take, help)->option_text(placeholder);
}

void Options::choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
                     const std::string& help) {
  const OptionHelp& own = help_.options.emplace_back(
      OptionHelp{name, fmt::format("{} (default: {})", help, value), CLI::detail::join(choices, "|"), choices});
  app_.add_option(name, value, own.help)->check(CLI::IsMember(choices))->option_text(own.value);
}

void Options::repeated(const std::string& name, const std::string& placeholder, std::vector<std::string>& values,
                       const std::string& help) {
  help_.options.push_back({name, help, placeholder});
  app_.add_option(name, values, help)->allow_extra_args(false)->option_text(placeholder);
}

void Options::rest(const std::string& name, std::vector<std::string>& words, const std::string& help) {
  help_.options.push_back({name, help});
  help_.runs_program = true;
  app_.positionals_at_end();
  const CLI::Option* option =
      app_.add_option(name, help)->required()->expected(1, -1)->allow_extra_args()->option_text(" ");
  // CLI11 would take a word such as [1,2] for a list, so it only counts them.
  app_.callback([&app = app_, &arguments = arguments_, option, &words] {
    words.assign(arguments.end() - std::ranges::count(app.parse_order(), option), arguments.end());
  });
}

int run_command_line(const std::vector<NamedCommand>& commands, const std::vector<std::string>& arguments) {
  const DefaultFloatMode float_mode;
  use_binary_streams();
  try {
    CLI::App app("", "glidetrace");
    app.get_formatter()->column_width(kHelpColumn);
    app.require_subcommand(0, 1);
    app.allow_windows_style_options(false);  // A path may start with a slash there too.
    app.set_version_flag("--version", fmt::format("glidetrace {} (trace format {})", release(), wire::kFormatVersion));
    CommandHelp own_help;
    Options(app, arguments, own_help)
        .describe("Records, replays and explains programs that use 3dfx Glide, SGI's IRIS GL or Rendition's RRedline.",
                  "Exit status: 0 fine or same, 1 different or findings, 2 bad usage or bad input.",
                  {"glidetrace trace -o game.gtrace -- ./game", "glidetrace dump-images game.gtrace -o frames/",
                   "glidetrace help dump"});
    std::vector<CommandHelp> helps(commands.size());
    for (size_t i = 0; i < commands.size(); ++i) {
      Options options(*app.add_subcommand(commands[i].name), arguments, helps[i]);
      commands[i].command->declare(options);
    }
    const auto generate = [&](const std::string& what) {
      print(what == "man"    ? man_page(own_help, helps)
            : what == "bash" ? bash_completion(helps)
                             : zsh_completion(helps));
      throw CLI::Success();
    };
    app.add_option_function<std::string>("--generate", generate, "Print the man page, or a shell's completions")
        ->check(CLI::IsMember({"man", "bash", "zsh"}))
        ->option_text("man|bash|zsh");
    WorkMeter::take_limit_from_environment();
    const int status = run_chosen(app, commands, arguments);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) throw Error("cannot write to standard output");
    return status;
  } catch (const std::bad_alloc&) {
    log::write(log::Level::kError, "out of memory");
  } catch (const std::exception& error) {
    log::write(log::Level::kError, error.what());
  }
  return kExitBadInput;
}

}  // namespace glidetrace
