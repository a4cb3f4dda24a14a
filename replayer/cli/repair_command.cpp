#include "format/base/log.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"
#include "replayer/reduce/trace_output.h"

namespace glidetrace {
namespace {

class RepairCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Write a clean copy of all that can be read of a trace",
                     "It has every call before a cut or the first damage, and a new index. A trace that was never "
                     "closed loses none.",
                     {"glidetrace repair game.gtrace -o mended.gtrace"});
    options.required("FILE", "", file_, "The trace, which is not changed");
    options.optional("-o,--output", "OUT", output_, "The copy (default: FILE with .repaired before its extension)");
    options.flag("--force", force_, "Replace OUT if it exists");
    options.flag("--json", json_, "Print the summary as JSON");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    TraceReader reader(trace);
    const std::string name = output_.value_or(to_utf8(Path(trace).replace_extension(".repaired.gtrace")));
    TraceOutput output(path_from_utf8(name), trace, force_);
    const uint64_t bytes = output.write(reader.header(), [&](const CallSink& sink) {
      ProgressBar progress("copying");
      while (const Call* call = reader.next()) {
        sink(*call);
        if (call->ends_frame) progress.update(reader.progress(), reader.frame());
      }
      progress.erase();
      report_ending(reader);
      output.note_fate(reader.fate());
    });
    if (json_) {
      print_json({{"file", name},
                  {"bytes", bytes},
                  {"frames", reader.frames_read()},
                  {"calls", reader.calls_read()},
                  {"was", ending_name(reader.ending().kind)}});
    } else {
      log::info("wrote {}: {}, {}, {}", name, counted(reader.frames_read(), "frame"),
                counted(reader.calls_read(), "call"), byte_size(bytes));
    }
    return kExitFine;
  }

 private:
  std::string file_;
  std::optional<std::string> output_;
  bool force_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_repair_command() { return std::make_unique<RepairCommand>(); }

}  // namespace glidetrace
