#include <fmt/core.h>

#include "format/base/error.h"
#include "replayer/analysis/lint.h"
#include "replayer/cli/common.h"
#include "replayer/cli/symbol_flags.h"
#include "replayer/output/call_json.h"

namespace glidetrace {
namespace {

class LintCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Find the mistakes that the API's guide warns of",
                     std::string("Each finding names the first call that breaks a rule, and how many do. The status is "
                                 "1 if there is any.\n") +
                         kSetSyntax,
                     {"glidetrace lint game.gtrace", "glidetrace lint game.gtrace --frames 120-last"});
    options.required("FILE", "", file_, "The trace");
    options.places(Unit::kFrame, "SET", frames_, "Only the calls of these frames");
    symbols_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const CallSet frames = parse_set(frames_.value_or("*"));
    TraceReader reader(path_from_utf8(file_));
    CallerNames names = symbols_.load(reader.path());
    ProgressBar progress("checking");
    const std::vector<Finding> findings =
        lint(reader, frames, [&] { progress.update(reader.progress(frames.bounds()), reader.frame()); });
    progress.erase();
    report_ending(reader);
    if (frames_ && frames.bounds().first >= reader.frames_read())
      throw Error("no frame of {} is selected: it has {}", file_, counted(reader.frames_read(), "frame"));
    Json list = Json::array();
    for (const Finding& each : findings) {
      list.push_back({{"rule", each.rule->name},
                      {"count", each.count},
                      {"call", each.call},
                      {"frame", each.frame},
                      {"function", each.function},
                      {"caller", caller_json(each.caller.get(), names)},
                      {"message", each.message},
                      {"remedy", each.rule->remedy}});
      if (json_) continue;
      print(fmt::format("{}: {}, first call {} ({}) in frame {}{}\n  {}\n  {}\n\n", each.rule->name,
                        counted(each.count, "call"), each.call, each.function, each.frame,
                        each.caller ? ", from " + names.text(*each.caller) : "", each.message, each.rule->remedy));
    }
    if (json_) {
      print_json({{"findings", list}});
    } else {
      print(fmt::format("{} in {}\n", counted(findings.size(), "finding"),
                        frames_ ? "the chosen frames" : counted(reader.calls_read(), "call")));
    }
    return findings.empty() ? kExitFine : kExitFindings;
  }

 private:
  std::string file_;
  std::optional<std::string> frames_;
  SymbolFlags symbols_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lint_command() { return std::make_unique<LintCommand>(); }

}  // namespace glidetrace
