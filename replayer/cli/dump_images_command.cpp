#include "format/base/error.h"
#include "replayer/cli/common.h"
#include "replayer/cli/driver_flags.h"
#include "replayer/output/buffer_image.h"
#include "replayer/output/json.h"
#include "replayer/output/png.h"
#include "replayer/playback/buffer_after.h"
#include "replayer/playback/playback.h"

namespace glidetrace {
namespace {

class DumpImagesCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Write frames, or the picture after chosen calls, as PNG files",
        std::string("Files are named PREFIX000000.png after their frame or, with --calls, their call.\n") + kSetSyntax,
        {"glidetrace dump-images game.gtrace -o frames/",
         "glidetrace dump-images game.gtrace -o shot --frames 100-200/10",
         "glidetrace dump-images game.gtrace -o step --frames 120 --calls '*/draw'",
         "glidetrace dump-images game.gtrace -o theirs/ --driver ./libglide3.so",
         "glidetrace dump-images game.gtrace -o - | ffmpeg -f image2pipe -c:v ppm -r 60 -i - game.mp4"});
    options.required("FILE", "", file_, "The trace");
    options.optional("-o,--output", "PREFIX", prefix_,
                     "What names start with (default: the trace's name and a dot); - for a PPM stream");
    selection_.declare(options, "Only these frames",
                       "A picture after each of these calls, of the buffer being drawn to");
    options.choice("--buffer", buffer_, {"color", "depth", "alpha", "stencil"}, "All but colour come as 16-bit grey");
    options.flag("--gamma", gamma_, "Apply the title's gamma table");
    raster_.declare(options);
    driver_.declare(options, "Play on this library, and not on our software renderer");
    options.flag("--json", json_, "Print the list of files as JSON");
  }

  int run() override {
    selection_.parse();
    const Path trace = path_from_utf8(file_);
    if (driver_.options()) refuse_raster_flags(raster_.options());
    if (gamma_ && buffer_ != "color") throw Error("--gamma is for colour, not for {}", buffer_);
    if (streams() && json_) throw Error("-o - and --json both need standard output");
    if (streams() && is_terminal(stdout))
      throw Error("-o - writes pictures to standard output; pipe that to a program");
    ProgressBar progress("writing");
    Playback player({trace, driver_.options(), raster_.options()}, progress.sink());
    if (!prefix_) prefix_ = to_utf8(trace.stem()) + ".";
    try {
      write_pictures(player, progress);
    } catch (const DriverFailed& failed) {
      return report_driver_failure(failed.failure(), json_);
    }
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
    } else if (!streams()) {
      log::info("wrote {}: {}{}", counted(count_, "picture"), first_name_, count_ > 1 ? " to " + last_name_ : "");
    }
    return kExitFine;
  }

 private:
  bool streams() const { return prefix_ == "-"; }

  BufferImage image_after(Playback& player, const Call& call) const {
    if (buffer_ == "depth") return grey_image(player.buffer(SurfaceName::kDepth));
    if (buffer_ == "stencil") {
      const Surface stencil = player.buffer(SurfaceName::kStencil);
      if (stencil.size() == Size()) throw Error("frame {} of {} has no stencil buffer", player.reader().frame(), file_);
      return grey_image(stencil);
    }
    if (buffer_ == "alpha") {
      return grey_image(alphas_of(player.state(), buffer_after(player.state(), call),
                                  [&](SurfaceName name) { return player.buffer(name); }));
    }
    return color_image(player.buffer(buffer_after(player.state(), call)),
                       gamma_ ? std::optional(player.state().gamma_table()) : std::nullopt);
  }

  // Plays to the next call that may be selected.
  const Call* step(Playback& player, bool is_between_frames) const {
    const TraceReader& reader = player.reader();
    if (is_between_frames) {
      const uint64_t frame = selection_.first_frame_from(reader.frames_read());
      if (frame != kEndless) player.play_to_frame(frame);
      if (const uint64_t call = selection_.first_call_from(reader.calls_read()); call != kEndless)
        player.skip_to_call(call);
      if (frame == kEndless) return player.step();
    }
    return selection_.names_calls() ? player.step() : player.step_frame();
  }

  void write_pictures(Playback& player, ProgressBar& progress) {
    const TraceReader& reader = player.reader();
    PngWriter writer;
    for (const Call* call = step(player, true); call != nullptr && !selection_.is_past(reader);
         call = step(player, call->ends_frame)) {
      if (!call->ends_frame && !selection_.names_calls()) continue;
      progress.update(selection_.progress(reader), reader.frame());
      if (!selection_.contains(reader, *call) || player.state().screen() == Size()) continue;
      BufferImage image = image_after(player, *call);
      if (streams()) {
        print_bytes(encode_netpbm(image));
        ++count_;
        continue;
      }
      last_name_ = fmt::format("{}{:06}.png", *prefix_, selection_.names_calls() ? reader.number() : reader.frame());
      if (count_++ == 0) first_name_ = last_name_;
      if (json_) listing_.push_back({{"file", last_name_}, {"frame", reader.frame()}, {"call", reader.number()}});
      writer.write(path_from_utf8(last_name_), image.size, image.channels, std::move(image.pixels));
    }
    writer.finish();
    if (!selection_.is_past(reader)) player.catch_up();
    progress.erase();
  }

  std::string file_;
  std::optional<std::string> prefix_;
  Selection selection_;
  bool gamma_ = false;
  std::string buffer_ = "color";
  RasterFlags raster_;
  DriverFlags driver_;
  bool json_ = false;

  uint64_t count_ = 0;
  std::string first_name_;
  std::string last_name_;
  Json listing_ = Json::array();
};

}  // namespace

std::unique_ptr<Command> make_dump_images_command() { return std::make_unique<DumpImagesCommand>(); }

}  // namespace glidetrace
