#include <chrono>

#include "format/base/error.h"
#include "replayer/cli/common.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/output/json.h"
#include "replayer/playback/player.h"
#include "replayer/playback/window_player.h"

namespace glidetrace {
namespace {

class ReplayCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Play a trace in a window, or as fast as it goes",
                     "In the window, Space pauses, the right arrow steps a frame, and Escape ends.",
                     {"glidetrace replay game.gtrace --loop", "glidetrace replay game.gtrace --benchmark",
                      "glidetrace replay game.gtrace --driver ./libglide3.so"});
    options.required("FILE", "", file_, "The trace");
    options.flag("--benchmark", benchmark_, "Draw every frame with no window and no waiting, and print the time");
    options.flag("--loop", playback_.loop, "Start again at the end");
    options.flag("--paused", playback_.paused, "Stop at the first frame");
    options.flag("--gamma", playback_.gamma, "Apply the title's gamma table");
    raster_.declare(options);
    driver_.declare(options, "Play on this Glide library, which opens its own window");
    options.flag("--json", json_, "With --benchmark or --driver, print JSON");
  }

  int run() override {
    if (benchmark_ && (playback_.loop || playback_.paused))
      throw Error("--loop and --paused are for the window, which --benchmark has none of");
    if (const std::optional<DriverOptions> driver = driver_.options()) return run_on_driver(*driver);
    if (json_ && !benchmark_) throw Error("--json prints the result of --benchmark; add that");
    if (benchmark_) {
      benchmark();
    } else {
      play_in_window(path_from_utf8(file_), raster_.options(), playback_,
                     [](const TraceReader& reader) { report_ending(reader); });
    }
    return kExitFine;
  }

 private:
  int run_on_driver(DriverOptions driver) const {
    if (playback_.paused || playback_.gamma) throw Error("--paused and --gamma are for our window, not a driver's");
    refuse_raster_flags(raster_.options());
    driver.for_viewing = !benchmark_;
    const Path trace = path_from_utf8(file_);
    TraceReader reader(trace);
    while (reader.next() != nullptr) continue;
    report_ending(reader);
    try {
      double seconds = 0;
      for (bool first = true; first || (playback_.loop && reader.frames_read() > 0); first = false) {
        DriverPlayer player(trace, driver);
        const auto start = std::chrono::steady_clock::now();
        player.play(kEndless);
        seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      }
      if (benchmark_ || json_) print_time(reader, seconds);
      return kExitFine;
    } catch (const DriverFailed& failed) {
      return report_driver_failure(failed.failure(), json_);
    }
  }

  void benchmark() const {
    const auto start = std::chrono::steady_clock::now();
    Player player(path_from_utf8(file_), raster_.options());
    const TraceReader& reader = player.reader();
    for (ProgressBar progress("replaying"); player.step_frame() != nullptr;)
      progress.update(reader.progress(), reader.frame());
    player.gpu().finished();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    report_ending(reader);
    print_time(reader, seconds);
  }

  void print_time(const TraceReader& reader, double seconds) const {
    const double rate = static_cast<double>(reader.frames_read()) / seconds;
    if (json_) {
      print_json({{"frames", reader.frames_read()},
                  {"calls", reader.calls_read()},
                  {"seconds", seconds},
                  {"frames_per_second", rate}});
    } else {
      print(fmt::format("{} and {} in {:.3f} s: {:.1f} frames a second\n", counted(reader.frames_read(), "frame"),
                        counted(reader.calls_read(), "call"), seconds, rate));
    }
  }

  std::string file_;
  bool benchmark_ = false;
  WindowPlayback playback_;
  RasterFlags raster_;
  DriverFlags driver_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace glidetrace
