#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/cli/criteria_flags.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/explainer.h"
#include "replayer/output/call_json.h"
#include "replayer/output/call_text.h"
#include "replayer/reduce/driver_goal.h"
#include "replayer/reduce/trace_output.h"

namespace glidetrace {
namespace {

class MinimizeCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Shrink a trace to the calls that give a pixel its value, or make a driver differ or crash",
                     "Calls are listed with their numbers in FILE; those without one set the scene.\n"
                     "The status is 1, and nothing is written, if the driver neither differs nor fails.",
                     {"glidetrace minimize game.gtrace --frame 120 --pixel 320,200 -o pixel.gtrace",
                      "glidetrace minimize game.gtrace --driver ./libglide3.so --loose -o bug.gtrace"});
    options.required("FILE", "", file_, "The trace");
    options.required("-o,--output", "OUT", output_, "The new trace");
    options.place(Unit::kFrame, frame_, "The frame (with --driver, by default the first that differs)");
    options.optional("--pixel", "X,Y", pixel_,
                     "The pixel, from the top left (with --driver, by default the most different)");
    driver_.declare(options, "Keep this library's crash, hang or difference");
    criteria_.declare(options);
    options.flag("--force", force_, "Replace OUT if it exists");
    raster_.declare(options);
    options.flag("--json", json_, "Print the result as JSON");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    const std::optional<DriverOptions> driver = driver_.options();
    TraceOutput output(path_from_utf8(output_), trace, force_);
    ProgressBar progress("minimizing");
    const std::optional<ShrinkGoal> found = chosen_goal(trace, driver, progress.sink());
    progress.erase();
    if (!found) {
      log::warn("there is nothing to minimize: {} neither fails nor differs from the {}", to_utf8(driver->library),
                explainer(TraceFile(trace).header().api).vocabulary().renderer);
      if (json_) print_json({{"file", nullptr}});
      return kExitFindings;
    }
    const ShrinkGoal& goal = *found;
    const Minimized result = minimize(trace, goal, raster_.options(), progress.sink());
    progress.erase();
    output.write(result.header, [&](const CallSink& sink) {
      for (const KeptCall& kept : result.calls) sink(*kept.call);
    });
    json_ ? print_as_json(goal, result) : print_as_text(goal, result);
    return kExitFine;
  }

 private:
  std::optional<ShrinkGoal> chosen_goal(const Path& trace, const std::optional<DriverOptions>& driver,
                                        const Progress& progress) const {
    if (driver) {
      return driver_goal(trace, *driver, frame_, pixel_ ? std::optional(parse_pixel(*pixel_)) : std::nullopt,
                         criteria_.criteria(), raster_.options(), progress);
    }
    if (!criteria_.criteria().is_exact())
      throw Error("--loose, --tolerance, --allow-pixels and the regions go with --driver");
    if (!frame_ || !pixel_) throw Error("say what to keep: --frame and --pixel, or --driver");
    return pixel_goal(trace, *frame_, parse_pixel(*pixel_), raster_.options(), progress);
  }

  void print_as_text(const ShrinkGoal& goal, const Minimized& result) const {
    CallText text(result.header.api, wants_color(stdout));
    for (const KeptCall& kept : result.calls) {
      print(fmt::format("{:>8} {}\n", kept.number ? std::to_string(*kept.number) : "", text.format(*kept.call)));
    }
    print(printable(fmt::format("{}: {} of {}, after {}: {}", output_, result.calls.size(),
                                counted(result.calls_at_start, "call"), counted(result.trials, "trial"),
                                goal.description)) +
          "\n");
  }

  void print_as_json(const ShrinkGoal& goal, const Minimized& result) const {
    Json calls = Json::array();
    for (const KeptCall& kept : result.calls) {
      Json& call = calls.emplace_back(Json{{"original_call", kept.number ? Json(*kept.number) : Json()}});
      add_call_fields(result.header.api, *kept.call, call);
    }
    print_json({{"file", output_},
                {"goal", goal.description},
                {"frame", goal.frame},
                {"calls_at_start", result.calls_at_start},
                {"trials", result.trials},
                {"calls", calls}});
  }

  std::string file_;
  std::string output_;
  std::optional<uint64_t> frame_;
  std::optional<std::string> pixel_;
  DriverFlags driver_;
  CriteriaFlags criteria_;
  bool force_ = false;
  RasterFlags raster_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_minimize_command() { return std::make_unique<MinimizeCommand>(); }

}  // namespace glidetrace
