#include <algorithm>
#include <numbers>

#include "format/base/error.h"
#include "replayer/cli/frame_choice.h"
#include "replayer/frame/buffer_picture.h"
#include "replayer/frame/free_camera.h"
#include "replayer/output/json.h"
#include "replayer/output/output_file.h"
#include "replayer/output/png.h"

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
    bool meets_a_draw = false;
    for (size_t i = 0; i < frame.draws_up_to(last) && !meets_a_draw; ++i) {
      const RecordRange& records = frame.draws[i].records;
      meets_a_draw = frame.calls.number(records.first) <= edit.calls.last &&
                     frame.calls.number(std::min(records.last, last)) >= edit.calls.first;
    }
    if (meets_a_draw) continue;
    log::warn("{} has no effect: it names no draw among the calls that are shown, {}-{}",
              edit.change ? "--set " + edit.change->to_string(*frame.start.state) : "--without " + edit.calls.text(),
              frame.calls.number(0), frame.calls.number(last));
  }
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
    options.repeated("--without", "A-B", without_, "Switch the draws among these calls off");
    options.repeated("--set", "[A-B:]NAME=VALUE", changes_, "Change a state value for all draws, or for these");
    options.optional("--camera", "YAW,PITCH,DISTANCE", camera_, "Look from elsewhere; the title's own is 0,0,1");
    raster_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const Path trace = path_from_utf8(file_);
    const std::optional<Camera> camera = camera_ ? std::optional(parse_camera(*camera_)) : std::nullopt;
    ViewRequest request = choice_.load(trace, raster_.options());
    request.overlay = chosen<Overlay>(overlay_words(), overlay_);
    if (camera && (buffer_ != kShownBuffers[0] || gamma_ ||
                   (request.overlay != Overlay::kNone && request.overlay != Overlay::kWireframe)))
      throw Error("--camera goes with no --buffer, --gamma or --overlay but wireframe");
    request.finishes = chosen<ShownBuffer>(kShownBuffers, buffer_) == ShownBuffer::kFinished;
    request.edits = edits(*request.frame->start.state);
    warn_of_idle_edits(request);
    const Header header = TraceFile(trace).header();
    const Picture picture =
        camera ? FreeCamera(header, raster_.options()).draw(request, *camera, nullptr)
               : buffer_picture(FrameViewer(header, raster_.options()).view(request, nullptr),
                                {.buffer = chosen<ShownBuffer>(kShownBuffers, buffer_), .gamma = gamma_});
    const uint64_t call = request.frame->calls.number(request.records.last);
    if (picture.pixels.empty())
      throw Error("no window{} has been opened by call {}", buffer_ == "stencil" ? " with a stencil buffer" : "", call);
    write_file(path_from_utf8(output_), encode_png(picture));

    Json colors = Json::array();
    for (const auto& [color, label] : legend(request.overlay))
      colors.push_back({{"label", label}, {"rgb", {color.r, color.g, color.b}}});
    if (json_) print_json({{"file", output_}, {"frame", request.frame->number}, {"call", call}, {"legend", colors}});
    if (!json_) log::info("wrote {}: frame {} after call {}", output_, request.frame->number, call);
    return kExitFine;
  }

 private:
  Edits edits(const GpuState& state) const {
    Edits all;
    for (const std::string& calls : without_) all.push_back({NumberRange::parse(calls)});
    for (const std::string_view text : changes_) {
      const size_t colon = text.find(':');
      all.push_back({colon == std::string_view::npos ? NumberRange() : NumberRange::parse(text.substr(0, colon)),
                     StateChange::parse(state, text.substr(colon + 1))});
    }
    return all;
  }

  std::string file_;
  std::string output_;
  FrameChoice choice_;
  std::string buffer_ = kShownBuffers[0];
  std::string overlay_ = "none";
  bool gamma_ = false;
  std::vector<std::string> without_;
  std::vector<std::string> changes_;
  std::optional<std::string> camera_;
  RasterFlags raster_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_view_command() { return std::make_unique<ViewCommand>(); }

}  // namespace glidetrace
