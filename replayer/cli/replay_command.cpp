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
    options.describe(
        "Play a trace in a window, or as fast as it goes",
        std::string("In the window, Space pauses, the right arrow steps a frame, and Escape ends.\n") + kSetSyntax,
        {"glidetrace replay game.gtrace --loop", "glidetrace replay game.gtrace --frames 1200-1300 --paused",
         "glidetrace replay game.gtrace --benchmark", "glidetrace replay game.gtrace --driver ./libglide3.so"});
    options.required("FILE", "", file_, "The trace");
    options.places(Unit::kFrame, "SET", frames_, "Only these frames; a driver still has to play the ones before");
    options.flag("--benchmark", benchmark_, "Draw every frame with no window and no waiting, and print the time");
    options.flag("--loop", playback_.loop, "Start again at the end");
    options.flag("--paused", playback_.paused, "Stop at the first frame");
    options.flag("--gamma", playback_.gamma, "Apply the title's gamma table");
    raster_.declare(options);
    driver_.declare(options, "Play on this library, which opens its own window");
    options.flag("--json", json_, "With --benchmark or --driver, print JSON");
  }

  int run() override {
    if (benchmark_ && (playback_.loop || playback_.paused))
      throw Error("--loop and --paused are for the window, which --benchmark has none of");
    if (frames_) playback_.frames = parse_set(*frames_);
    if (const std::optional<DriverOptions> driver = driver_.options()) return run_on_driver(*driver);
    if (json_ && !benchmark_) throw Error("--json prints the result of --benchmark; add that");
    if (benchmark_) {
      benchmark();
    } else {
      ProgressBar progress("seeking");
      play_in_window(path_from_utf8(file_), raster_.options(), playback_, progress.sink(),
                     [this](const TraceReader& reader) { report_end(reader); });
    }
    return kExitFine;
  }

 private:
  // Of the frames that were chosen, or else of the whole trace.
  struct Tally {
    template <class Work>
    void time(const Work& work) {
      const auto start = std::chrono::steady_clock::now();
      work();
      seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    }

    void show(bool as_json) const {
      const double rate = static_cast<double>(frames) / seconds;
      Json json{{"frames", frames}, {"calls", calls}, {"seconds", seconds}, {"frames_per_second", rate}};
      if (!instructions.empty()) json["instructions"] = instructions;
      if (as_json) return print_json(json);
      print(fmt::format("{} and {} in {:.3f} s: {:.1f} frames a second\n", counted(frames, "frame"),
                        counted(calls, "call"), seconds, rate));
    }

    uint64_t frames = 0;
    uint64_t calls = 0;
    double seconds = 0;
    std::string_view instructions;  // that our own renderer drew with
  };

  struct Stretch {
    uint64_t frame = 0;
    uint64_t first_call = 0;
    uint64_t end_call = 0;
  };

  int run_on_driver(DriverOptions driver) const {
    if (playback_.paused || playback_.gamma) throw Error("--paused and --gamma are for our window, not a driver's");
    refuse_raster_flags(raster_.options());
    driver.for_viewing = !benchmark_;
    const Path trace = path_from_utf8(file_);
    ProgressBar progress("replaying");
    Tally tally;
    const std::vector<Stretch> stretches = find_stretches(tally, progress);
    try {
      for (bool first = true; first || (playback_.loop && tally.frames > 0); first = false) {
        DriverPlayer player(trace, driver);
        for (const Stretch& stretch : stretches) {
          player.play(stretch.first_call);
          tally.time([&] { player.play(stretch.end_call); });
          progress.update(double(stretch.end_call) / double(stretches.back().end_call), stretch.frame);
        }
      }
      progress.erase();
      if (benchmark_ || json_) tally.show(json_);
      return kExitFine;
    } catch (const DriverFailed& failed) {
      progress.erase();
      return report_driver_failure(failed.failure(), json_);
    }
  }

  // The calls of the chosen frames, a few frames at a time.
  std::vector<Stretch> find_stretches(Tally& tally, ProgressBar& progress) const {
    constexpr uint64_t kFramesInStretch = 16;
    std::vector<Stretch> stretches;
    TraceReader reader(path_from_utf8(file_));
    while (reader.frames_read() <= playback_.frames.bounds().last) {
      const Call* run = reader.next_run();
      if (run == nullptr) break;
      if (run->ends_frame) progress.update(reader.progress(), reader.frame());
      if (!playback_.frames.contains_frame(reader.frame())) continue;
      if (stretches.empty() || stretches.back().end_call != reader.number() ||
          reader.frame() == stretches.back().frame + kFramesInStretch)
        stretches.push_back({reader.frame(), reader.number()});
      stretches.back().end_call = reader.calls_read();
      tally.calls += run->repeat;
      tally.frames += run->ends_frame ? 1 : 0;
    }
    report_end(reader);
    return stretches;
  }

  void benchmark() const {
    ProgressBar progress("replaying");
    Player player(path_from_utf8(file_), raster_.options(), progress.sink());
    const TraceReader& reader = player.reader();
    const CallSet& frames = playback_.frames;
    Tally tally{.instructions = instructions_in_use(raster_.options())};
    for (bool goes_on = true; goes_on;) {
      const uint64_t frame = frames.first_from(reader.frames_read());
      if (frame == kEndless || !player.play_to_frame(frame)) break;
      player.gpu().finished();
      const uint64_t first_call = reader.calls_read();
      tally.time([&] {
        while (frames.contains_frame(reader.frames_read()) && (goes_on = player.step_frame() != nullptr))
          progress.update(reader.progress(frames.bounds()), reader.frame());
        player.gpu().finished();
      });
      tally.frames += reader.frames_read() - frame;
      tally.calls += reader.calls_read() - first_call;
    }
    progress.erase();
    report_end(reader);
    tally.show(json_);
  }

  void report_end(const TraceReader& reader) const {
    report_ending(reader);
    if (frames_ && reader.frames_read() <= playback_.frames.bounds().first)
      throw Error("no frame of {} is selected: it has {}", file_, counted(reader.frames_read(), "frame"));
  }

  std::string file_;
  std::optional<std::string> frames_;
  bool benchmark_ = false;
  WindowPlayback playback_;
  RasterFlags raster_;
  DriverFlags driver_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_replay_command() { return std::make_unique<ReplayCommand>(); }

}  // namespace glidetrace
