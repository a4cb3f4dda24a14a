#include "format/base/error.h"
#include "format/base/log.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"
#include "replayer/reduce/excerpt.h"
#include "replayer/reduce/trace_output.h"

namespace glidetrace {
namespace {

class TrimCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Cut frames out of a trace, as a small trace that replays alone",
                     "Synthetic calls set the scene, and textures that the frames never sample are left out.\n"
                     "Earlier draws to the textures that they do sample are kept.\n"
                     "The result is replayed, and the status is 1 if its pixels are not those of the original.",
                     {"glidetrace trim game.gtrace --frames 1200 -o bug.gtrace",
                      "glidetrace trim game.gtrace --frames 100-199 -o level1.gtrace --force"});
    options.required("FILE", "", file_, "The trace");
    options.places(Unit::kFrame, "A-B", frames_, "The frames to keep: 5, 10-20, 10- or last");
    options.required("-o,--output", "OUT", output_, "The new trace");
    options.flag("--force", force_, "Replace OUT if it exists");
    raster_.declare(options);
    options.flag("--json", json_, "Print the summary as JSON");
  }

  int run() override {
    if (!frames_) throw Error("--frames is required; see glidetrace trim --help");
    const NumberRange frames = NumberRange::parse(*frames_);
    const Path trace = path_from_utf8(file_);
    TraceOutput output(path_from_utf8(output_), trace, force_);
    ProgressBar progress("trimming");
    const Excerpt excerpt(trace, frames, raster_.options(), progress.sink());
    uint64_t calls = 0;
    const uint64_t bytes = output.write(excerpt.header(), [&](const CallSink& sink) {
      excerpt.for_each_call([&](const Call& call) {
        calls += call.repeat;
        sink(call);
      });
    });
    progress.erase();
    if (json_) {
      print_json({{"file", output_},
                  {"bytes", bytes},
                  {"frames", excerpt.frame_count()},
                  {"calls", calls},
                  {"dropped_downloads", excerpt.dropped_downloads()},
                  {"includes_buffers", excerpt.needs_buffers()},
                  {"includes_earlier_draws", excerpt.keeps_earlier_draws()},
                  {"same_pixels", excerpt.is_exact()}});
    } else {
      log::info("wrote {}: {}, {}, {}; left out {}", output_, counted(excerpt.frame_count(), "frame"),
                counted(calls, "call"), byte_size(bytes), counted(excerpt.dropped_downloads(), "unsampled download"));
    }
    if (excerpt.is_exact()) return kExitFine;
    log::warn("{} does not replay to the pixels of {}; start at an earlier frame", output_, file_);
    return kExitFindings;
  }

 private:
  std::string file_;
  std::optional<std::string> frames_;
  std::string output_;
  bool force_ = false;
  RasterFlags raster_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_trim_command() { return std::make_unique<TrimCommand>(); }

}  // namespace glidetrace
