#include <fmt/core.h>

#include "replayer/analysis/history.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

Json stored_json(const PixelHistory& history, PixelValue stored) {
  const PixelFormat& format = history.format;
  const Color color = format.color(stored.color);
  const std::string name = format.alpha.bits > 0 ? fmt::format("argb{}", format.alpha.bits) : "rgb";
  Json json{{"rgb", {color.r, color.g, color.b}},
            {fmt::format("{}{}{}{}", name, format.red.bits, format.green.bits, format.blue.bits), stored.color},
            {"aux", history.aux_of(stored)}};
  if (history.stencil.bits > 0) json["stencil"] = history.stencil.of(stored.aux);
  return json;
}

std::string stored_text(const PixelHistory& history, PixelValue stored) {
  const Color color = history.format.color(stored.color);
  return fmt::format("rgb {} {} {} ({:#0{}x}), aux {}{}", color.r, color.g, color.b, stored.color,
                     2 + 2 * history.format.bytes, history.aux_of(stored),
                     history.stencil.bits > 0 ? fmt::format(", stencil {}", history.stencil.of(stored.aux)) : "");
}

std::string stage_color_text(Color color) {
  return fmt::format("{:3} {:3} {:3} {:3}", color.r, color.g, color.b, color.a);
}

constexpr std::array kEventSources{"clear", "lfb", "triangle"};

Json event_json(const PixelHistory& history, const PixelEvent& event) {
  Json json{{"call", event.call}, {"function", event.signature->name}, {"source", kEventSources[size_t(event.source)]}};
  if (event.source == Fragment::Source::kTriangle) json["triangle"] = event.triangle;
  json["rejected_by"] = !event.is_rejected() ? Json() : Json(event.words.rejected_by);
  json["stages"] = Json::array();
  for (const auto& [name, text, color] : event.words.stages)
    json["stages"].push_back(
        {{"stage", name}, {"rgba", color ? Json{color->r, color->g, color->b, color->a} : Json()}, {"detail", text}});
  json["after"] = stored_json(history, event.after);
  return json;
}

std::string source_text(const PixelEvent& event) {
  return fmt::format("call {} {}{}", event.call, event.signature->name,
                     event.is_one_of_many() ? fmt::format(", triangle {}", event.triangle) : "");
}

std::string outcome_text(const PixelHistory& history, const PixelEvent& event) {
  return event.is_rejected() ? fmt::format("rejected by the {} test", event.words.rejected_by)
                             : "written: " + stored_text(history, event.after);
}

void print_stages(const PixelHistory& history, const PixelEvent& event) {
  print(fmt::format("\n{}\n", source_text(event)));
  for (const auto& [name, text, color] : event.words.stages)
    print(fmt::format("  {:<14}{}{}{}\n", name, color ? stage_color_text(*color) : "",
                      color && !text.empty() ? "  " : "", text));
  print(fmt::format("  {}\n", outcome_text(history, event)));
}

void print_line(const PixelHistory& history, const PixelEvent& event) {
  print(fmt::format("  {:<56} {}\n", source_text(event), outcome_text(history, event)));
}

class HistoryCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Show all that touched a pixel in a frame, stage by stage",
        "Pixels count from the top left of the screen. Colours are red, green, blue and alpha, from 0 to 255.",
        {"glidetrace history game.gtrace --frame 120 --pixel 320,240",
         "glidetrace history game.gtrace --call 5510 --pixel 12,30"});
    options.required("FILE", "", file_, "The trace");
    options.place(Unit::kFrame, frame_, "The frame (default: 0)");
    options.place(Unit::kCall, call_,
                  "Instead: up to this call of its frame, in the buffer or the texture that it draws to");
    options.required("--pixel", "X,Y", pixel_, "The pixel");
    options.flag("--brief", brief_, "One line for each event, without its stages");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const auto [x, y] = parse_pixel(pixel_);
    if (frame_ && call_) throw Error("name a frame or a call, not both");
    if (brief_ && json_) throw Error("give --brief or --json, not both");
    ProgressBar progress("reading");
    Player player(path_from_utf8(file_), kNoDrawing, progress.sink());
    const TraceReader& reader = player.reader();
    const PixelHistory history =
        call_ ? pixel_history_at_call(player, *call_, {x, y}) : pixel_history(player, frame_.value_or(0), {x, y});
    const uint64_t frame = reader.frame();
    progress.erase();
    if (json_) {
      Json events = Json::array();
      for (const PixelEvent& event : history.events) events.push_back(event_json(history, event));
      print_json({{"frame", frame},
                  {"x", x},
                  {"y", y},
                  {"start", stored_json(history, history.start)},
                  {"events", events},
                  {"end", stored_json(history, history.end)}});
      return kExitFine;
    }
    print(fmt::format("Pixel {},{} starts frame {} as {}\n", x, y, frame, stored_text(history, history.start)));
    for (const PixelEvent& event : history.events) (brief_ ? print_line : print_stages)(history, event);
    print(fmt::format("{}{} as {}\n", brief_ ? "" : "\n",
                      call_ ? fmt::format("Call {} leaves it", *call_) : "It is shown",
                      stored_text(history, history.end)));
    return kExitFine;
  }

 private:
  std::string file_;
  std::optional<uint64_t> frame_;
  std::optional<uint64_t> call_;
  std::string pixel_;
  bool brief_ = false;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_history_command() { return std::make_unique<HistoryCommand>(); }

}  // namespace glidetrace
