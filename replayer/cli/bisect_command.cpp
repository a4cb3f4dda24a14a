#include "replayer/cli/criteria_flags.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/output/image_file.h"
#include "replayer/regress/bisect_report.h"

namespace glidetrace {
namespace {

class BisectCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Find the first frame and the draw where two traces, or two drivers, differ",
        std::string("With two traces, both are played on our software renderer. With one, side A is that renderer\n"
                    "or --good-driver, and side B is --driver or a screenshot.\n") +
            kSetSyntax,
        {"glidetrace bisect old.gtrace new.gtrace -o found/",
         "glidetrace bisect game.gtrace --driver new/libglide3.so --good-driver old/libglide3.so",
         "glidetrace bisect game.gtrace --driver ./libglide3.so --loose --all",
         "glidetrace bisect game.gtrace screenshot.png --loose --ignore-region 0,0,80,20"});
    options.required("A", "", first_, "A trace");
    options.optional("B", "", second_, "Another trace, or a screenshot");
    driver_.declare(options, "The library under suspicion");
    options.optional("--good-driver", "LIB", good_driver_, "The library to hold it against");
    criteria_.declare_with_places(options);
    criteria_.declare_depth(options);
    options.flag("--all", all_, "List each draw that differs in that frame, or in all of --frames, by their state");
    options.optional("-o,--output", "PREFIX", prefix_, "Write the frame, and the pictures before and after the draw");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const BisectRequest request = read_request();
    try {
      ProgressBar progress("comparing");
      const Bisection found = bisect(request, progress.sink());
      progress.erase();
      report(found, request);
      return found.verdict == Bisection::Verdict::kSame ? kExitFine : kExitFindings;
    } catch (const DriverFailed& failed) {
      return report_driver_failure(failed.failure(), json_);
    }
  }

 private:
  BisectRequest read_request() const {
    if (second_.has_value() == driver_.options().has_value())
      throw Error("bisect takes either two traces, or one trace and --driver or a screenshot");
    if (second_ && good_driver_) throw Error("--good-driver goes with --driver");
    const Path second = path_from_utf8(second_.value_or(first_));
    BisectRequest request{
        .sources = {{{path_from_utf8(first_), driver_.options_for(good_driver_)}, {second, driver_.options()}}},
        .criteria = criteria_.criteria(),
        .frames = criteria_.frames(),
        .buffer = criteria_.buffer(),
        .all = all_};
    if (second_ && is_image_file(second)) request.screenshot = second;
    const bool is_depth = request.buffer == SurfaceName::kDepth;
    if (request.screenshot && is_depth)
      throw Error("a screenshot has no depth; diff-images compares a picture of depth");
    if (request.criteria.deep_tolerance > 0 && !is_depth) throw Error("--depth-tolerance goes with --buffer depth");
    return request;
  }

  void report(const Bisection& found, const BisectRequest& request) const {
    const std::vector<std::string> pictures =
        prefix_ ? write_bisection_pictures(found, *prefix_) : std::vector<std::string>();
    if (json_) {
      Json json = bisection_json(found, request);
      json["pictures"] = pictures;
      return print_json(json);
    }
    print(bisection_text(found, request));
    if (pictures.empty()) return;
    print("Pictures:\n");
    for (const std::string& name : pictures) print(fmt::format("  {}\n", printable(name)));
  }

  std::string first_;
  std::optional<std::string> second_;
  DriverFlags driver_;
  std::optional<std::string> good_driver_;
  CriteriaFlags criteria_;
  bool all_ = false;
  std::optional<std::string> prefix_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_bisect_command() { return std::make_unique<BisectCommand>(); }

}  // namespace glidetrace
