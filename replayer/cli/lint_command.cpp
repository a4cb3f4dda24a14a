#include <fmt/core.h>

#include "replayer/analysis/lint.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

class LintCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Find the mistakes that the Glide guide warns of",
        "Each finding names the first call that breaks a rule, and how many do. The status is 1 if there is any.",
        {"glidetrace lint game.gtrace"});
    options.required("FILE", "", file_, "The trace");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    TraceReader reader(path_from_utf8(file_));
    ProgressBar progress("checking");
    const std::vector<Finding> findings = lint(reader, [&] { progress.update(reader.progress(), reader.frame()); });
    progress.erase();
    report_ending(reader);
    Json list = Json::array();
    for (const Finding& each : findings) {
      list.push_back({{"rule", each.rule->name},
                      {"count", each.count},
                      {"call", each.call},
                      {"frame", each.frame},
                      {"function", each.function},
                      {"message", each.message},
                      {"remedy", each.rule->remedy}});
      if (json_) continue;
      print(fmt::format("{}: {}, first call {} ({}) in frame {}\n  {}\n  {}\n\n", each.rule->name,
                        counted(each.count, "call"), each.call, each.function, each.frame, each.message,
                        each.rule->remedy));
    }
    if (json_) {
      print_json({{"findings", list}});
    } else {
      print(fmt::format("{} in {}\n", counted(findings.size(), "finding"), counted(reader.calls_read(), "call")));
    }
    return findings.empty() ? kExitFine : kExitFindings;
  }

 private:
  std::string file_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_lint_command() { return std::make_unique<LintCommand>(); }

}  // namespace glidetrace
