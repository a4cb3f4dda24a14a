#include <algorithm>

#include "format/base/host.h"
#include "format/base/log.h"
#include "replayer/cli/criteria_flags.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/output/output_file.h"
#include "replayer/regress/junit.h"

namespace glidetrace {
namespace {

struct CheckOutcomeFacts {
  std::string_view word;
  int status;
};

CheckOutcomeFacts check_outcome_facts(CheckResult::Outcome outcome) {
  constexpr int kExitCannotTest = 125;  // git bisect run skips the commit
  constexpr std::array<CheckOutcomeFacts, 6> kFacts = {{{"passed", kExitFine},
                                                        {"updated", kExitFine},
                                                        {"differs", kExitFindings},
                                                        {"failed", kExitFindings},
                                                        {"error", kExitBadInput},
                                                        {"no-driver", kExitCannotTest}}};
  return kFacts[static_cast<size_t>(outcome)];
}

Json check_result_json(const CheckResult& result) {
  Json json{
      {"name", result.name},     {"outcome", check_outcome_facts(result.outcome).word}, {"message", result.message},
      {"frames", result.frames}, {"differing_frames", result.differing_frames},         {"seconds", result.seconds}};
  if (result.failure) json["failure"] = driver_failure_json(*result.failure);
  return json;
}

class CheckCommand final : public Command {
 public:
  void declare(Options& options) override {
    constexpr uint64_t kMostJobs = 1024;
    options.describe("Hold a trace, or a folder of traces, against stored frames",
                     "The baseline of NAME.gtrace is the folder NAME.baseline.\n"
                     "Exit status: 0 all pass, 1 a frame differs or the driver fails, 2 bad input or no baseline,\n"
                     "125 the driver cannot be loaded, which makes git bisect run skip the commit.",
                     {"glidetrace check traces/ --driver ./libglide3.so --update",
                      "glidetrace check traces/ --driver ./libglide3.so --loose --shard 2/4 --junit report.xml",
                      "git bisect run sh -c 'make || exit 125; glidetrace check game.gtrace --driver ./libglide3.so'"});
    options.required("PATH", "", path_, "A trace, or a folder that is searched for traces");
    driver_.declare(options, "Play on this library, and not on our software renderer");
    options.optional("--baseline", "FOLDER", baselines_, "Where the baselines are (default: beside the traces)");
    options.flag("--update", options_.update, "Write the baselines");
    options.flag("--pictures", options_.pictures, "With --update, store each frame's picture beside its hash");
    criteria_.declare_with_places(options);
    options.optional("-o,--output", "FOLDER", output_, "Write the first wrong frame of each trace here");
    options.number("-j,--jobs", jobs_, 1, kMostJobs, "Traces at once (default: one for each core)");
    options.optional("--shard", "I/N", shard_, "Only every Nth trace, from the Ith on; I counts from 1");
    options.optional("--junit", "FILE", junit_, "Write a JUnit report");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    if (options_.pictures && !options_.update) throw Error("--pictures says what --update stores; add that");
    options_.driver = driver_.options();
    options_.criteria = criteria_.criteria();
    options_.frames = criteria_.frames();
    if (options_.update && options_.frames) throw Error("--update stores every frame, so it takes no --frames");
    if (options_.update && !options_.criteria.is_exact())
      log::warn("--update compares nothing, so it stores whole frames as they are");
    options_.jobs = static_cast<int>(jobs_.value_or(usable_cores()));
    if (output_) options_.output = path_from_utf8(*output_);
    const std::vector<CheckCase> cases =
        find_check_cases(path_from_utf8(path_), baselines_ ? std::optional(path_from_utf8(*baselines_)) : std::nullopt,
                         shard_ ? Shard::parse(*shard_) : Shard());
    std::optional<OutputFile> junit;
    if (junit_) junit.emplace(path_from_utf8(*junit_));

    Json listing = Json::array();
    int status = kExitFine;
    size_t fine = 0;
    ProgressBar progress("checking");
    const auto on_result = [&](const CheckResult& result) {
      progress.erase();
      const CheckOutcomeFacts facts = check_outcome_facts(result.outcome);
      status = std::max(status, facts.status);
      if (facts.status == kExitFine) ++fine;
      if (json_) return listing.push_back(check_result_json(result));
      print(fmt::format("{:9} {}: {}\n", facts.word, printable(result.name), printable(result.message)));
      std::fflush(stdout);
    };
    const std::vector<CheckResult> results = run_checks(cases, options_, on_result, progress.sink());
    if (junit) {
      junit->append(text_bytes(junit_report(results)));
      junit->commit();
    }
    if (json_) {
      print_json({{"traces", listing}});
    } else {
      print(
          fmt::format("{} of {} {}\n", fine, counted(results.size(), "trace"), options_.update ? "updated" : "passed"));
    }
    return status;
  }

 private:
  std::string path_;
  DriverFlags driver_;
  CheckOptions options_;
  std::optional<std::string> baselines_;
  CriteriaFlags criteria_;
  std::optional<std::string> output_;
  std::optional<uint64_t> jobs_;
  std::optional<std::string> shard_;
  std::optional<std::string> junit_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace glidetrace
