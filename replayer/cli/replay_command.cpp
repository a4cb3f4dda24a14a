#include <chrono>

#include "format/base/error.h"
#include "replayer/cli/common.h"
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
                     {"glidetrace replay game.gtrace --loop", "glidetrace replay game.gtrace --benchmark"});
    options.required("FILE", "", file_, "The trace");
    options.flag("--benchmark", benchmark_, "Draw every frame with no window and no waiting, and print the time");
    options.flag("--loop", playback_.loop, "Start again at the end");
    options.flag("--paused", playback_.paused, "Stop at the first frame");
    options.flag("--gamma", playback_.gamma, "Apply the title's gamma table");
    raster_.declare(options);
    options.flag("--json", json_, "With --benchmark, print JSON");
  }

  int run() override {
    if (benchmark_ && (playback_.loop || playback_.paused))
      throw Error("--loop and --paused are for the window, which --benchmark has none of");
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
  void benchmark() const {
    const auto start = std::chrono::steady_clock::now();
    Player player(path_from_utf8(file_), raster_.options());
    const TraceReader& reader = player.reader();
    for (ProgressBar progress("replaying"); player.step_frame() != nullptr;)
      progress.update(reader.progress(), reader.frame());
    player.voodoo().machine();
    const double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    report_ending(reader);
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
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace glidetrace
