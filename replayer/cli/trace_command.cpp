#include "format/base/error.h"
#include "format/base/host.h"
#include "format/base/log.h"
#include "format/base/tool/program.h"
#include "format/trace/naming.h"
#include "format/trace/scan.h"
#include "format/trace/trace_reader.h"
#include "replayer/capture/ledger.h"
#include "replayer/capture/log_relay.h"
#include "replayer/capture/stragglers.h"
#include "replayer/cli/common.h"
#include "replayer/output/output_file.h"

namespace glidetrace {
namespace {

namespace fs = std::filesystem;

bool is_taken(const Path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));
}

void report_trace(const Path& path) {
  if (is_being_written(path)) return log::info("{} is still being recorded", to_utf8(path));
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
        "Record the Glide, IRIS GL or RRedline calls of a program",
        "The program keeps its standard streams and its exit status. On Linux, a .exe is run through Wine.\n"
        "It may be a script or a launcher: what it starts is recorded, and waited for.\n"
        "On Windows the title's own wrapper draws, if it has one. Otherwise, and on Linux, the\n"
        "software Voodoo, IRIS or Verite does, in a window if there is a display.",
        {"glidetrace trace -o game.gtrace -- ./game --level 3",
         "glidetrace trace --driver wrapper/glide2x.dll -- game.exe", "glidetrace trace --frames 500-509 -- ./game",
         "glidetrace trace --trigger 10 -- ./game    # then press Pause",
         "glidetrace trace --board voodoo1 --tmus 1 --tmu-memory 2 -- dosbox-x",
         "glidetrace trace --no-window --events keys.txt --frame-limit 100 -- ./flight"});
    options.optional("-o,--output", "FILE", output_, "The trace (default: PROGRAM.gtrace, numbered if that is taken)");
    options.flag("--force", force_, "Replace FILE if it exists");
    options.optional("--driver", "LIB", driver_, "Forward every call to this Glide or IRIS GL library");
    options.flag("--software", software_, "Let the software Voodoo draw, as its options do, and no wrapper");
    options.optional("--frames,--frame", "A-B", frames_,
                     "Record only these frames, with all that they need to play alone");
    options.number("--trigger", trigger_, 1, 1000000000, "Record the next N frames at each press of Pause, or SIGUSR1");
    options.number("--frame-limit", frame_limit_, 1, 1000000000, "End the program after N frames");
    options.optional("--events", "FILE", events_,
                     "Keys, mouse and menu choices for an IRIS GL program, in lines such as 'frame 4 key space'");
    options.optional("--backtrace", "FUNCTIONS", backtrace_,
                     "Keep the whole stack for calls of these, such as grTexDownload*,grBufferSwap");
    options.optional("--board", "NAME", board_,
                     "voodoo1, voodoo2 (default), banshee, voodoo3, voodoo4 or voodoo5, for the software Voodoo. Add "
                     ",dither=4x4 for the dither of 3dfx's released drivers. For IRIS GL: "
                     "vgx[,screen=WxH][,window=WxH]. For RRedline: v1000 or v2000 (default)");
    options.number("--tmus", tmus_, 1, kMaxTextureUnits,
                   "How many TMUs it has (default: 1 on voodoo1 and banshee, otherwise 2)");
    options.number("--tmu-memory", tmu_memory_, 1, 128,
                   "Megabytes on each TMU (default: 2 on voodoo1, 4 on voodoo2, later what the buffers leave)");
    options.number(
        "--fb-memory", fb_memory_, 1, 128,
        "Megabytes of frame buffer (default: 2 on voodoo1, 4 on voodoo2) or, on later boards, of all memory");
    options.flag("--no-window", no_window_, "Show no window");
    raster_.declare(options);
    options.rest("PROGRAM", command_, "The program and its arguments");
  }

  int run() override { return end_like(record()); }

 private:
  Exit record() const {
    Program program(command_);
    note_input(program.file());
    if (driver_) note_input(path_from_utf8(*driver_));
    if (events_) note_input(path_from_utf8(*events_));
    const Path trace = choose_trace(program);
    Launch launch = prepare(program, trace);
    Ledger ledger(trace);
    launch.environment[kLedgerVariable] = program.its_name_for(ledger.folder());
    launch.environment[kReplaceVariable] = force_ ? program.its_name_for(trace) : "";

    std::error_code error;
    if (trigger_) fs::remove(trigger_name(trace), error);
    const auto [exit, left_running] = run_to_the_end(std::move(launch), trace, ledger);
    if (trigger_) fs::remove(trigger_name(trace), error);

    const std::vector<Path> written = ledger.settle();
    keep_fate(written, exit);
    for (const Path& path : written) report_trace(path);
    if (written.empty()) report_silence(program, ledger, left_running);
    return exit;
  }

  // How a launcher ends says nothing of one of several titles, unless that alone has left its trace open.
  void keep_fate(std::vector<Path> traces, const Exit& exit) const try {
    const bool has_failed = exit.signal != 0 || exit.status != 0;
    if (!has_failed || traces.size() > 1 || frames_ || trigger_)
      std::erase_if(traces, [](const Path& each) { return !TraceReader(each).fate().interrupted; });
    if (traces.size() != 1) return;
    record_fate(traces[0], exit.signal != 0 ? Fate::Cause::kSignal : Fate::Cause::kExit,
                uint32_t(exit.signal != 0 ? exit.signal : exit.status));
  } catch (const Error& error) {
    log::warn("the trace will not say how {} ended: {}", command_[0], error.what());
  }

  std::pair<Exit, std::vector<Process>> run_to_the_end(Launch launch, const Path& trace, const Ledger& ledger) const {
    const auto pull_trigger = [&] { std::ignore = File::create(trigger_name(trace)); };
    std::optional<LogRelay> relay;
    if (!environment_variable("GLIDETRACE_LOG"))
      launch.environment["GLIDETRACE_LOG"] = Program::shares_standard_error() ? "-" : to_utf8(relay.emplace().path());
    ChildProcess child(launch, trigger_ ? pull_trigger : std::function<void()>());
    const Exit exit = child.wait();
    if (const std::string crash = exit.crash(); !crash.empty())
      log::info("{} died of {}", command_[0],
                exit.signal != 0 ? fmt::format("signal {} ({})", exit.signal, crash) : crash);
    return {exit, wait_for_stragglers(child, ledger, trigger_ || frames_ ? Recorded::kPart : Recorded::kWhole)};
  }

  Path choose_trace(const Program& program) const {
    Path trace = full_path(output_ ? path_from_utf8(*output_) : program.file().stem().concat(".gtrace"));
    std::error_code error;
    if (fs::is_directory(trace, error) || !trace.has_filename())
      throw Error("-o takes the name of a file, and {} is a folder", to_utf8(trace));
    if (output_ && !force_ && is_taken(trace))
      throw Error("{} exists; choose another name, or add --force to replace it", *output_);
    const OutputFile trial(trace, true);  // It is better to learn now that the folder cannot be written to.
    return trace;
  }

  Launch prepare(Program& program, const Path& trace) const {
    Launch launch = program.launch();
    const auto set = [&](std::string_view key, const auto& value) {
      launch.environment[fmt::format("GLIDETRACE_{}", key)] = fmt::format("{}", value);
    };
    set("FILE", program.its_name_for(trace));
    if (driver_ && software_) throw Error("--driver and --software both say what draws; give one of them");
    if (driver_) add_driver(program, launch);
    if (software_) set("DRIVER", "");
    if (Program::finds_its_driver()) launch.environment[kFindDriverVariable] = wants_software() ? "" : "1";
    if (frames_ && trigger_) throw Error("--frames and --trigger both say when to record; give one of them");
    if (frames_) {
      NumberRange::parse(*frames_);
      set("FRAMES", *frames_);
    }
    if (trigger_) set("TRIGGER", *trigger_);
    if (frame_limit_) {
      if (frames_ && NumberRange::parse(*frames_).first >= *frame_limit_)
        throw Error("--frame-limit {} ends the program before --frames {}; frames count from 0", *frame_limit_,
                    *frames_);
      set("FRAME_LIMIT", *frame_limit_);
    }
    if (events_) {
      if (driver_) throw Error("a driver has its own keyboard and mouse; leave out --events, or --driver");
      const Path script = full_path(path_from_utf8(*events_));
      File::open_to_read(script);
      set("EVENTS", program.its_name_for(script));
    }
    if (backtrace_) {
      functions_named(*backtrace_);
      set("BACKTRACE", *backtrace_);
    }
    if (describes_board()) set("BOARD", board());
    if (no_window_) set("WINDOW", 0);
    if (raster_.options().reference) set("REFERENCE", 1);
    if (raster_.options().threads > 0) set("THREADS", raster_.options().threads);
    return launch;
  }

  bool describes_board() const { return board_ || tmus_ || tmu_memory_ || fb_memory_; }

  bool wants_software() const {
    return software_ || describes_board() || no_window_ || raster_.options().reference || raster_.options().threads > 0;
  }

  std::string board() const {
    if (driver_) throw Error("a driver has its own board; leave out --board and the sizes, or --driver");
    std::string board = board_ ? board_setting(*board_) : default_board_setting();
    if (tmus_) board += fmt::format(",tmus={}", *tmus_);
    if (tmu_memory_) board += fmt::format(",tmu-mb={}", *tmu_memory_);
    if (fb_memory_) board += fmt::format(",fb-mb={}", *fb_memory_);
    return board_setting(board);
  }

  void add_driver(Program& program, Launch& launch) const {
    const Path driver = full_path(path_from_utf8(*driver_));
    File::open_to_read(driver);
    const BinaryKind kind = binary_kind(driver);
    if (kind == BinaryKind::kOther) throw Error("the driver {} is not a library", *driver_);
    if (!program.may_load(kind)) {
      throw Error("the driver {} is for {}, and {} is a {} program", *driver_, describe(kind), command_[0],
                  describe(program.kind()));
    }
    launch.environment["GLIDETRACE_DRIVER"] = program.its_name_for_driver(driver);
  }

  void report_silence(const Program& program, const Ledger& ledger, std::span<const Process> left_running) const {
    if (ledger.has_entries()) return log::warn("there is no new trace: recording failed, or its file was taken away");
    if (!left_running.empty())
      return log::warn("nothing is recorded so far; still running, and able to record: {}", describe(left_running));
    if (trigger_) return log::warn("no trace was written: there was no trigger while {} drew", command_[0]);
    const uint64_t first = frames_ ? NumberRange::parse(*frames_).first : 0;
    if (first > 0) return log::warn("no trace was written: {} did not get to frame {}", command_[0], first);
    log::warn("no trace was written: {} made no Glide call, and none of IRIS GL or RRedline. Likely reasons:",
              command_[0]);
    if (driver_) log::info("  - the driver needs a library that is missing, as the loader then says above");
    for (const std::string& reason : program.reasons_for_silence()) log::info("  - {}", reason);
  }

  std::optional<std::string> output_;
  bool force_ = false;
  std::optional<std::string> driver_;
  bool software_ = false;
  std::optional<std::string> frames_;
  std::optional<uint64_t> trigger_;
  std::optional<uint64_t> frame_limit_;
  std::optional<std::string> events_;
  std::optional<std::string> backtrace_;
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
