#include <algorithm>
#include <cstring>

#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/log.h"
#include "format/base/standard_error.h"
#include "format/trace/naming.h"
#include "format/trace/scan.h"
#include "replayer/capture/program.h"
#include "replayer/cli/common.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

bool is_taken(const Path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

// The files that a recording has made: it takes the first free name each time.
std::vector<Path> new_traces(const Path& path, const std::vector<Path>& earlier) {
  std::vector<Path> names;
  for (int number = 0; is_taken(numbered_name(path, number)); ++number) {
    if (std::find(earlier.begin(), earlier.end(), numbered_name(path, number)) == earlier.end())
      names.push_back(numbered_name(path, number));
  }
  return names;
}

// Every name of a recording that is there already, gaps or not.
std::vector<Path> earlier_traces(const Path& path) {
  std::vector<Path> names;
  std::error_code error;
  for (fs::directory_iterator each(path.parent_path(), error), end; each != end; each.increment(error)) {
    if (each->path().filename().native().starts_with(path.stem().native()))
      names.push_back(path.parent_path() / each->path().filename());
  }
  return names;
}

bool has_calls(const Path& path) {
  try {
    return TraceReader(path).next() != nullptr;
  } catch (const Error&) {
    return false;
  }
}

void report_trace(const Path& path) {
  try {
    finish_abandoned_trace(path);
  } catch (const Error& error) {
    log::warn("{}; the trace opens all the same", error.what());
  }
  try {
    const Survey found = survey(path);
    const Position& end = found.index.end;
    if (found.ending.kind != Ending::Kind::kComplete) {
      log::write(log::Level::kWarning, describe(found.ending, path, end.calls, end.frames));
    } else {
      log::info("wrote {}: {}, {}, {}", to_utf8(path), counted(end.frames, "frame"), counted(end.calls, "call"),
                byte_size(fs::file_size(path)));
    }
  } catch (const Error& error) {
    log::warn("{}", error.what());
  }
}

class TraceCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Record the Glide calls of a program",
        "The program keeps its standard streams and its exit status. A .exe is run through Wine.\n"
        "Without --driver the software Voodoo draws, in a window if there is a display.",
        {"glidetrace trace -o game.gtrace -- ./game --level 3",
         "glidetrace trace --driver wrapper/glide2x.dll -- game.exe", "glidetrace trace --frames 500-509 -- ./game",
         "glidetrace trace --trigger 10 -- ./game    # then press Pause",
         "glidetrace trace --board voodoo1 --tmus 1 --tmu-memory 2 -- dosbox-x"});
    options.optional("-o,--output", "FILE", output_, "The trace (default: PROGRAM.gtrace, numbered if that is taken)");
    options.flag("--force", force_, "Replace FILE if it exists");
    options.optional("--driver", "LIB", driver_, "Forward every call to this Glide library");
    options.optional("--frames", "A-B", frames_, "Record only these frames, with all that they need to play alone");
    options.number("--trigger", trigger_, 1, 1000000000, "Record the next N frames at each press of Pause, or SIGUSR1");
    options.optional("--board", "NAME", board_, "voodoo1 or voodoo2 (default), for the software Voodoo");
    options.number("--tmus", tmus_, 1, kMaxTmus, "How many TMUs it has (default: 1 on voodoo1, 2 on voodoo2)");
    options.number("--tmu-memory", tmu_memory_, 1, 128, "Megabytes on each TMU (default: 2 on voodoo1, 4 on voodoo2)");
    options.number("--fb-memory", fb_memory_, 1, 128,
                   "Megabytes of frame buffer (default: 2 on voodoo1, 4 on voodoo2)");
    options.flag("--no-window", no_window_, "Show no window");
    raster_.declare(options);
    options.rest("PROGRAM", command_, "The program and its arguments");
  }

  int run() override {
    Program program(command_);
    note_input(program.file());
    if (driver_) note_input(path_from_utf8(*driver_));
    const Path trace = choose_trace(program);
    const Launch launch = prepare(program, trace);
    const std::vector<Path> earlier = earlier_traces(trace);
    const auto pull_trigger = [&] { std::ignore = File::create(trigger_name(trace)); };
    std::error_code error;
    if (trigger_) fs::remove(trigger_name(trace), error);
    const Exit exit = run_child(launch, trigger_ ? pull_trigger : std::function<void()>());

    if (exit.signal != 0) log::info("{} died of signal {} ({})", command_[0], exit.signal, strsignal(exit.signal));
    if (trigger_) fs::remove(trigger_name(trace), error);
    std::vector<Path> written = new_traces(trace, earlier);
    if (written.empty()) report_silence(program);
    // The old trace goes only now that there is a new one.
    if (force_ && !written.empty() && has_calls(written[0])) fs::rename(std::exchange(written[0], trace), trace);
    for (const Path& path : written) report_trace(path);
    return end_like(exit);
  }

 private:
  Path choose_trace(const Program& program) const {
    Path trace =
        fs::absolute(output_ ? path_from_utf8(*output_) : program.file().stem().concat(".gtrace")).lexically_normal();
    std::error_code error;
    if (fs::is_directory(trace, error) || !trace.has_filename())
      throw Error("-o takes the name of a file, and {} is a folder", to_utf8(trace));
    if (output_ && !force_ && is_taken(trace))
      throw Error("{} exists; choose another name, or add --force to replace it", *output_);
    const OutputFile trial(trace, true);  // It is better to learn now that the folder cannot be written to.
    return trace;
  }

  Launch prepare(Program& program, const Path& trace) const {
    name_standard_error_to_children();
    Launch launch = program.launch();
    const auto set = [&](std::string_view key, const auto& value) {
      launch.environment[fmt::format("GLIDETRACE_{}", key)] = fmt::format("{}", value);
    };
    set("FILE", program.its_name_for(trace));
    if (!environment_variable("GLIDETRACE_LOG")) set("LOG", "-");
    if (driver_) add_driver(program, launch);
    if (frames_ && trigger_) throw Error("--frames and --trigger both say when to record; give one of them");
    if (frames_) {
      NumberRange::parse(*frames_);
      set("FRAMES", *frames_);
    }
    if (trigger_) set("TRIGGER", *trigger_);
    if (board_ || tmus_ || tmu_memory_ || fb_memory_) set("BOARD", board().to_string());
    if (no_window_) set("WINDOW", 0);
    if (raster_.options().reference) set("REFERENCE", 1);
    if (raster_.options().threads > 0) set("THREADS", raster_.options().threads);
    return launch;
  }

  Board board() const {
    if (driver_) throw Error("a driver has its own board; leave out --board and the sizes, or --driver");
    Board board = Board::parse(board_.value_or("voodoo2"));
    if (tmus_) board.tmu_count = static_cast<int>(*tmus_);
    if (tmu_memory_) board.tmu_bytes = static_cast<uint32_t>(*tmu_memory_ * kMebibyte);
    if (fb_memory_) board.fb_bytes = static_cast<uint32_t>(*fb_memory_ * kMebibyte);
    return board;
  }

  void add_driver(Program& program, Launch& launch) const {
    const Path driver = fs::absolute(path_from_utf8(*driver_)).lexically_normal();
    File::open_to_read(driver);
    const BinaryKind kind = binary_kind(driver);
    if (kind == BinaryKind::kOther) throw Error("the driver {} is not a library", *driver_);
    if (program.kind() != BinaryKind::kOther && kind != program.kind()) {
      throw Error("the driver {} is for {}, and {} is a {} program", *driver_, describe(kind), command_[0],
                  describe(program.kind()));
    }
    launch.environment["GLIDETRACE_DRIVER"] = program.its_name_for_driver(driver);
  }

  void report_silence(const Program& program) const {
    if (trigger_) return log::warn("no trace was written: there was no trigger while {} drew", command_[0]);
    const uint64_t first = frames_ ? NumberRange::parse(*frames_).first : 0;
    if (first > 0) return log::warn("no trace was written: {} did not get to frame {}", command_[0], first);
    log::warn("no trace was written: {} made no Glide call. Likely reasons:", command_[0]);
    for (const std::string& reason : program.reasons_for_silence()) log::info("  - {}", reason);
  }

  std::optional<std::string> output_;
  bool force_ = false;
  std::optional<std::string> driver_;
  std::optional<std::string> frames_;
  std::optional<uint64_t> trigger_;
  std::optional<std::string> board_;
  std::optional<uint64_t> tmus_;
  std::optional<uint64_t> tmu_memory_;
  std::optional<uint64_t> fb_memory_;
  bool no_window_ = false;
  RasterFlags raster_;
  std::vector<std::string> command_;
};

}  // namespace

std::unique_ptr<Command> make_trace_command() { return std::make_unique<TraceCommand>(); }

}  // namespace glidetrace
