#include <fmt/core.h>

#include "replayer/analysis/history.h"
#include "replayer/cli/common.h"
#include "replayer/cli/symbol_flags.h"
#include "replayer/output/call_json.h"
#include "replayer/output/history_text.h"

namespace glidetrace {
namespace {

Json stored_json(const PixelHistory& history, PixelValue stored) {
  const PixelFormat& format = history.format;
  const Color color = format.color(stored.color);
  const std::string_view order = format.red.shift < format.blue.shift ? "bgr" : "rgb";
  const std::string name = format.alpha.bits > 0 ? fmt::format("a{}{}", order, format.alpha.bits) : std::string(order);
  Json json{{"rgb", {color.r, color.g, color.b}},
            {fmt::format("{}{}{}{}", name, format.red.bits, format.green.bits, format.blue.bits), stored.color},
            {explainer(history.api).vocabulary().aux, history.aux_of(stored)}};
  if (history.stencil.bits > 0) json["stencil"] = history.stencil.of(stored.aux);
  return json;
}

constexpr std::array kEventSources{"clear", "lfb", "triangle", "line", "point", "text", "color_map"};

Json event_json(const PixelHistory& history, const PixelEvent& event, CallerNames& names) {
  Json json{{"call", event.call}, {"function", event.signature->name}, {"source", kEventSources[size_t(event.source)]}};
  if (event.source == Fragment::Source::kTriangle) json["triangle"] = event.triangle;
  for (const ListCall& each : event.played_from)
    json["played_by"].push_back(
        {{"call", each.call}, {"function", each.signature->name}, {"list", int32_t(each.list)}});
  json["rejected_by"] = !event.is_rejected() ? Json() : Json(event.words.rejected_by);
  json["stages"] = Json::array();
  for (const auto& [name, text, color, texel, is_fault, is_of_vertex] : event.words.stages)
    json["stages"].push_back(
        {{"stage", name}, {"rgba", color ? Json{color->r, color->g, color->b, color->a} : Json()}, {"detail", text}});
  json["caller"] = caller_json(event.caller.get(), names);
  json["after"] = stored_json(history, event.after);
  return json;
}

class HistoryCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Show all that touched a pixel in a frame, stage by stage",
        "Pixels count from the top left of the picture. Colours are red, green, blue and alpha, from 0 to 255.",
        {"glidetrace history game.gtrace --frame 120 --pixel 320,240",
         "glidetrace history game.gtrace --call 5510 --pixel 12,30"});
    options.required("FILE", "", file_, "The trace");
    options.place(Unit::kFrame, frame_, "The frame (default: 0)");
    options.place(Unit::kCall, call_,
                  "Instead: up to this call of its frame, in the buffer or the texture that it draws to");
    options.required("--pixel", "X,Y", pixel_, "The pixel");
    options.flag("--brief", brief_, "One line for each event, without its stages");
    symbols_.declare(options);
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const auto [x, y] = parse_pixel(pixel_);
    if (frame_ && call_) throw Error("name a frame or a call, not both");
    if (brief_ && json_) throw Error("give --brief or --json, not both");
    CallerNames names = symbols_.load(path_from_utf8(file_));
    ProgressBar progress("reading");
    Player player(path_from_utf8(file_), kNoDrawing, progress.sink());
    const TraceReader& reader = player.reader();
    const PixelHistory history =
        call_ ? pixel_history_at_call(player, *call_, {x, y}) : pixel_history(player, frame_.value_or(0), {x, y});
    const uint64_t frame = reader.frame();
    progress.erase();
    if (json_) {
      Json events = Json::array();
      for (const PixelEvent& event : history.events) events.push_back(event_json(history, event, names));
      print_json({{"frame", frame},
                  {"x", x},
                  {"y", y},
                  {"start", stored_json(history, history.start)},
                  {"events", events},
                  {"end", stored_json(history, history.end)}});
      return kExitFine;
    }
    print(history_text(history, {{x, y}, frame, call_, brief_}, names));
    return kExitFine;
  }

 private:
  std::string file_;
  std::optional<uint64_t> frame_;
  std::optional<uint64_t> call_;
  std::string pixel_;
  bool brief_ = false;
  SymbolFlags symbols_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_history_command() { return std::make_unique<HistoryCommand>(); }

}  // namespace glidetrace
