#include "replayer/cli/command.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/regress/bisect_report.h"

namespace glidetrace {
namespace {

class BisectCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Find the first frame and the draw where two traces, or two drivers, differ",
        "With two traces, both are played on the software Voodoo. With one, side A is the software Voodoo\n"
        "or --good-driver, and side B is --driver.",
        {"glidetrace bisect old.gtrace new.gtrace -o found/",
         "glidetrace bisect game.gtrace --driver new/libglide3.so --good-driver old/libglide3.so",
         "glidetrace bisect game.gtrace --driver ./libglide3.so --tolerance 16"});
    options.required("A", "", first_, "A trace");
    options.optional("B", "", second_, "Another trace");
    driver_.declare(options, "The Glide library under suspicion");
    options.optional("--good-driver", "LIB", good_driver_, "The library to hold it against");
    options.number("--tolerance", tolerance_, 0, 255, "How far a driver's channel may be off, out of 255 (default: 0)");
    options.optional("-o,--output", "PREFIX", prefix_, "Write the frame, and the pictures before and after the draw");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    if (second_.has_value() == driver_.options().has_value())
      throw Error("bisect takes either two traces, or one trace and --driver");
    if (second_ && (good_driver_ || tolerance_)) throw Error("--good-driver and --tolerance go with --driver");
    const std::array<PlaybackSource, 2> sources{{{path_from_utf8(first_), driver_.options_for(good_driver_)},
                                                 {path_from_utf8(second_.value_or(first_)), driver_.options()}}};
    try {
      ProgressBar progress("comparing");
      const Bisection found = bisect(sources, static_cast<int>(tolerance_.value_or(0)), progress.sink());
      progress.erase();
      report(found, sources);
      return found.verdict == Bisection::Verdict::kSame ? kExitFine : kExitFindings;
    } catch (const DriverFailed& failed) {
      return report_driver_failure(failed.failure(), json_);
    }
  }

 private:
  void report(const Bisection& found, const std::array<PlaybackSource, 2>& sources) const {
    const std::vector<std::string> pictures =
        prefix_ ? write_bisection_pictures(found, *prefix_) : std::vector<std::string>();
    if (json_) {
      Json json = bisection_json(found, sources);
      json["pictures"] = pictures;
      return print_json(json);
    }
    print(bisection_text(found, sources));
    if (pictures.empty()) return;
    print("Pictures:\n");
    for (const std::string& name : pictures) print(fmt::format("  {}\n", name));
  }

  std::string first_;
  std::optional<std::string> second_;
  DriverFlags driver_;
  std::optional<std::string> good_driver_;
  std::optional<uint64_t> tolerance_;
  std::optional<std::string> prefix_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_bisect_command() { return std::make_unique<BisectCommand>(); }

}  // namespace glidetrace
