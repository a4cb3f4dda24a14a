#include "format/base/error.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"
#include "replayer/output/png.h"
#include "replayer/playback/player.h"

namespace glidetrace {
namespace {

// The colour buffer that a call is about: the screen at the end of a frame, and otherwise the one being drawn to.
BufferName buffer_after(const Machine& machine, const Call& call) {
  if (call.ends_frame || call.changes_screen || call.kind() == Kind::kSwap) return BufferName::kFront;
  return call.kind() == Kind::kLfb                           ? BufferName::kBack
         : machine.state.render_buffer == BufferName::kFront ? BufferName::kFront
                                                             : BufferName::kBack;
}

class DumpImagesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Write frames, or the picture after chosen calls, as PNG files",
        std::string("Files are named PREFIX000000.png after their frame or, with --calls, their call.\n") + kSetSyntax,
        {"glidetrace dump-images game.gtrace -o frames/",
         "glidetrace dump-images game.gtrace -o shot --frames 100-200/10",
         "glidetrace dump-images game.gtrace -o step --frames 120 --calls '*/draw'"});
    options.required("FILE", "", file_, "The trace");
    options.optional("-o,--output", "PREFIX", prefix_, "What names start with (default: the trace's name and a dot)");
    selection_.declare(options, "Only these frames",
                       "A picture after each of these calls, of the buffer being drawn to");
    options.flag("--gamma", gamma_, "Apply the title's gamma table");
    raster_.declare(options);
    options.flag("--json", json_, "Print the list of files as JSON");
  }

  int run() override {
    selection_.parse();
    const Path trace = path_from_utf8(file_);
    Player player(trace, raster_.options());
    if (!prefix_) prefix_ = to_utf8(trace.stem()) + ".";
    write_pictures(player);
    const TraceReader& reader = player.reader();
    report_ending(reader);
    if (count_ == 0 && selection_.names_anything()) {
      throw Error("no picture was written: nothing in {} is selected{}", file_,
                  selection_.is_past(reader) ? ""
                                             : fmt::format(", of its {} and {}", counted(reader.frames_read(), "frame"),
                                                           counted(reader.calls_read(), "call")));
    }
    if (count_ == 0)
      throw Error("no picture was written: {} has no frame; --calls '*/draw' shows what was drawn and never shown",
                  file_);
    if (json_) {
      print_json({{"images", listing_}});
    } else {
      log::info("wrote {}: {}{}", counted(count_, "picture"), first_name_, count_ > 1 ? " to " + last_name_ : "");
    }
    return kExitFine;
  }

 private:
  void write_pictures(Player& player) {
    const TraceReader& reader = player.reader();
    ProgressBar progress("writing");
    PngWriter writer;
    for (const Call* call = player.step(); call != nullptr && !selection_.is_past(reader); call = player.step()) {
      if (!call->ends_frame && !selection_.names_calls()) continue;
      progress.update(reader.progress(), reader.frame());
      if (!selection_.contains(reader, *call) || player.voodoo().state().buffers.bounds().empty()) continue;
      const Machine& machine = player.voodoo().machine();
      const Picture picture = to_picture(machine.buffers[buffer_after(machine, *call)],
                                         gamma_ ? machine.gamma : std::array<GammaRamp, 3>());
      last_name_ = fmt::format("{}{:06}.png", *prefix_, selection_.names_calls() ? reader.number() : reader.frame());
      if (count_++ == 0) first_name_ = last_name_;
      if (json_) listing_.push_back({{"file", last_name_}, {"frame", reader.frame()}, {"call", reader.number()}});
      const Bytes pixels = std::as_bytes(std::span(picture.pixels));
      writer.write(path_from_utf8(last_name_), picture.size, PngChannels::kRgb, {pixels.begin(), pixels.end()});
    }
    writer.finish();
  }

  std::string file_;
  std::optional<std::string> prefix_;
  Selection selection_;
  bool gamma_ = false;
  RasterFlags raster_;
  bool json_ = false;

  uint64_t count_ = 0;
  std::string first_name_;
  std::string last_name_;
  Json listing_ = Json::array();
};

}  // namespace

std::unique_ptr<Command> make_dump_images_command() { return std::make_unique<DumpImagesCommand>(); }

}  // namespace glidetrace
