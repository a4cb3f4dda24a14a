#include <algorithm>
#include <climits>
#include <numbers>

#include "format/base/error.h"
#include "replayer/cli/edit_flags.h"
#include "replayer/cli/frame_choice.h"
#include "replayer/frame/buffer_picture.h"
#include "replayer/frame/free_camera.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"
#include "replayer/symbols/caller_names.h"

namespace glidetrace {
namespace {

const std::vector<std::string> kShownBuffers{"drawn", "finished", "front", "back", "depth", "alpha", "stencil"};

std::vector<std::string> overlay_words() {
  std::vector<std::string> words;
  words.reserve(kOverlayNames.size());
  for (const OverlayName& each : kOverlayNames) words.emplace_back(each.word);
  return words;
}

template <class Enum>
Enum chosen(const std::vector<std::string>& words, const std::string& word) {
  return static_cast<Enum>(std::ranges::find(words, word) - words.begin());
}

Camera parse_camera(const std::string& text) {
  const std::vector<std::string_view> parts = split(text, ",");
  if (parts.size() != 3) throw Error("--camera takes YAW,PITCH,DISTANCE, such as 30,20,2, not '{}'", text);
  const auto number = [&](size_t i) { return parse_float(parts[i]); };
  constexpr float kDegree = std::numbers::pi_v<float> / 180;
  return {number(0) * kDegree, number(1) * kDegree, number(2)};
}

void warn_of_idle_edits(const ViewRequest& request) {
  const RecordedFrame& frame = *request.frame;
  const size_t last = request.finishes ? frame.last_record() : request.records.last;
  for (const Edit& edit : request.edits) {
    bool is_idle = true;
    for (size_t record = 0; record <= last && is_idle; ++record)
      is_idle = !edit.calls.contains(frame.calls.number(record)) || !edit.concerns(frame.api(), frame.calls[record]);
    if (!is_idle) continue;
    warn_of_idle_edit(edit, *frame.start.state,
                      fmt::format("the calls that are shown, {}-{}", frame.calls.number(0), frame.calls.number(last)));
  }
}

Json legend_json(const ViewRequest& request) {
  std::vector<LegendEntry> entries = legend(request.overlay);
  for (const CallerGroup& each :
       request.overlay == Overlay::kCaller ? request.frame->callers : std::span<const CallerGroup>())
    entries.push_back({caller_color(entries.size()), CallerNames().text(*each.caller)});
  Json colors = Json::array();
  for (const auto& [color, label] : entries) colors.push_back({{"label", label}, {"rgb", {color.r, color.g, color.b}}});
  return colors;
}

class ViewCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Write one picture as the inspector shows it: with an overlay, with edits, or from another camera",
        "An overlay shows the draws of --call or, without any, all up to there.",
        {"glidetrace view game.gtrace --frame 120 --overlay overdraw -o overdraw.png",
         "glidetrace view game.gtrace --call 5120-5300 --overlay depth-test -o depth.png",
         "glidetrace view game.gtrace --frame 120 --without 5120-5300 --set grFogMode=DISABLE -o edited.png"});
    options.required("FILE", "", file_, "The trace");
    options.required("-o,--output", "PNG", output_, "The picture");
    choice_.declare(options);
    options.choice("--buffer", buffer_, kShownBuffers,
                   "finished is the end of the frame; depth and stencil are stretched over their values");
    options.choice("--overlay", overlay_, overlay_words(), "What to lay over it");
    options.flag("--gamma", gamma_, "Apply the title's gamma table");
    options.optional("--range", "A-B", range_, "Stretch the colours, or the depths, from A to B over black to white");
    edits_.declare(options);
    options.optional("--camera", "YAW,PITCH,DISTANCE", camera_, "Look from elsewhere; the title's own is 0,0,1");
    raster_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    const std::optional<Camera> camera = camera_ ? std::optional(parse_camera(*camera_)) : std::nullopt;
    ViewRequest request = choice_.load(trace, raster_.options());
    request.overlay = chosen<Overlay>(overlay_words(), overlay_);
    if (camera && (buffer_ != kShownBuffers[0] || gamma_ || range_ ||
                   (request.overlay != Overlay::kNone && request.overlay != Overlay::kWireframe)))
      throw Error("--camera goes with no --buffer, --gamma, --range or --overlay but wireframe");
    request.finishes = chosen<ShownBuffer>(kShownBuffers, buffer_) == ShownBuffer::kFinished;
    request.edits = edits_.edits(*request.frame->start.state, trace);
    warn_of_idle_edits(request);
    if (request.overlay == Overlay::kCaller && request.frame->callers.empty())
      log::warn("--overlay caller has no effect: no draw of this frame was recorded with its caller");
    const Header header = TraceFile(trace).header();
    const Picture picture = camera
                                ? FreeCamera(header, raster_.options()).draw(request, *camera, nullptr)
                                : buffer_picture(FrameViewer(header, raster_.options()).view(request, nullptr), look());
    const uint64_t call = request.frame->calls.number(request.records.last);
    if (picture.pixels.empty())
      throw Error("no window{} has been opened by call {}", buffer_ == "stencil" ? " with a stencil buffer" : "", call);
    write_file(path_from_utf8(output_), encode_png(picture));

    if (json_)
      print_json(
          {{"file", output_}, {"frame", request.frame->number}, {"call", call}, {"legend", legend_json(request)}});
    if (!json_) log::info("wrote {}: frame {} after call {}", output_, request.frame->number, call);
    return kExitFine;
  }

 private:
  Look look() const {
    Look look{.buffer = chosen<ShownBuffer>(kShownBuffers, buffer_), .gamma = gamma_};
    if (!range_) return look;
    const NumberRange range = NumberRange::parse(*range_);
    if (range.last > INT_MAX || range.first == range.last || look.buffer > ShownBuffer::kDepth)
      throw Error("--range takes two values, such as 0-60, and goes with a colour buffer or with depth");
    look.depth_range = look.color_range = {int(range.first), int(range.last)};
    return look;
  }

  std::string file_;
  std::string output_;
  FrameChoice choice_;
  std::string buffer_ = kShownBuffers[0];
  std::string overlay_ = "none";
  bool gamma_ = false;
  std::optional<std::string> range_;
  EditFlags edits_;
  std::optional<std::string> camera_;
  RasterFlags raster_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_view_command() { return std::make_unique<ViewCommand>(); }

}  // namespace glidetrace
