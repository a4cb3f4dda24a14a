#include "format/base/error.h"
#include "replayer/analysis/stats.h"
#include "replayer/cli/common.h"
#include "replayer/explainer.h"
#include "replayer/output/terminal.h"

namespace glidetrace {
namespace {

struct StatsCell {
  std::string_view key;
  std::string heading;  // empty if a table leaves it out
  std::string value;
};

std::vector<StatsCell> stats_cells(const Workload& work, const Vocabulary& words) {
  using std::to_string;
  return {{"frame", "frame", to_string(work.frame)},
          {"first_call", "first call", to_string(work.first_call)},
          {"calls", "calls", to_string(work.calls)},
          {"triangles", "tris", to_string(work.triangles)},
          {"culled", "culled", to_string(work.culled)},
          {"pixels_in", "pixels in", to_string(work.pixels.in)},
          {"depth_fails", "-depth", to_string(work.pixels.depth_fails)},
          {"chroma_fails", words.has_chroma_key ? "-chroma" : "", to_string(work.pixels.chroma_fails)},
          {"alpha_fails", "-alpha", to_string(work.pixels.alpha_fails)},
          {"pixels_out", "pixels out", to_string(work.pixels.out)},
          {"overdraw", "overdraw", fmt::format("{:.3f}", work.overdraw)},
          {"texture_bytes", "texture B", to_string(work.texture_bytes)},
          {"lfb_bytes_written", fmt::format("to {} B", words.pixel_access), to_string(work.lfb_bytes_written)},
          {"lfb_bytes_read", fmt::format("from {} B", words.pixel_access), to_string(work.lfb_bytes_read)},
          {"state_calls", "state", to_string(work.state_calls)},
          {"redundant_state_calls", "redundant", to_string(work.redundant_state_calls)}};
}

class StatsCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Count triangles, pixels and traffic for each frame or each draw",
        std::string("A draw is a clear, a write of pixels or a run of primitives under one state, with the "
                    "calls that lead up to it.\n") +
            kSetSyntax,
        {"glidetrace stats game.gtrace", "glidetrace stats game.gtrace --draws --frames 120",
         "glidetrace stats game.gtrace --csv > frames.csv"});
    options.required("FILE", "", file_, "The trace");
    options.places(Unit::kFrame, "SET", frames_, "Only these frames");
    options.flag("--draws", draws_, "A row for each draw");
    options.flag("--csv", csv_, "Print CSV");
    options.flag("--json", json_, "Print JSON");
    raster_.declare(options);
  }

  int run() override {
    if (csv_ && json_) throw Error("give --csv or --json, not both");
    const CallSet frames = frames_ ? CallSet::parse(*frames_) : CallSet::everything();
    ProgressBar progress("counting", !is_pipe(stdout));
    Player player(path_from_utf8(file_), raster_.options(), progress.sink());
    const TraceReader& reader = player.reader();
    measure_workloads(player, frames, draws_ ? Grain::kDraw : Grain::kFrame, [&](const Workload& work) {
      // Rows that come as they are counted are their own sign of progress.
      is_terminal(stdout) || is_pipe(stdout) ? progress.erase()
                                             : progress.update(reader.progress(frames.bounds()), work.frame);
      print_row(stats_cells(work, explainer(reader.header().api).vocabulary()));
    });
    progress.erase();
    report_ending(reader);
    if (rows_ == 0) throw Error("no frame of {} is selected: it has {}", file_, counted(reader.frames_read(), "frame"));
    if (json_) print("\n]}\n");
    return kExitFine;
  }

 private:
  // Row by row, since a trace may have millions of draws.
  void print_row(const std::vector<StatsCell>& cells) {
    std::string head;
    std::string row;
    for (const auto& [key, heading, value] : cells) {
      if (heading.empty() && !csv_ && !json_) continue;
      const std::string_view comma = row.empty() ? "" : ",";
      const size_t width = std::max<size_t>(heading.size(), 6) + 1;
      head += csv_ ? fmt::format("{}{}", comma, key) : fmt::format(" {:>{}}", heading, width);
      row += json_  ? fmt::format("{}\"{}\":{}", comma, key, value)
             : csv_ ? fmt::format("{}{}", comma, value)
                    : fmt::format(" {:>{}}", value, width);
    }
    if (json_) {
      print(fmt::format("{}\n{{{}}}", rows_ > 0 ? "," : draws_ ? "{\"draws\": [" : "{\"frames\": [", row));
    } else {
      print((rows_ == 0 ? head + "\n" : "") + row + "\n");
    }
    ++rows_;
  }

  std::string file_;
  std::optional<std::string> frames_;
  bool draws_ = false;
  bool csv_ = false;
  bool json_ = false;
  RasterFlags raster_;
  uint64_t rows_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_stats_command() { return std::make_unique<StatsCommand>(); }

}  // namespace glidetrace
