#include <fmt/core.h>

#include "replayer/analysis/history.h"
#include "replayer/cli/common.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

Json stored_json(const PixelFormat& format, PixelValue stored) {
  const Color color = format.color(stored.color);
  return {{"rgb", {color.r, color.g, color.b}},
          {fmt::format("rgb{}{}{}", format.red.bits, format.green.bits, format.blue.bits), stored.color},
          {"aux", stored.aux}};
}

std::string stored_text(const PixelFormat& format, PixelValue stored) {
  const Color color = format.color(stored.color);
  return fmt::format("rgb {} {} {} ({:#0{}x}), aux {}", color.r, color.g, color.b, stored.color, 2 + 2 * format.bytes,
                     stored.aux);
}

std::string stage_color_text(Color color) {
  return fmt::format("{:3} {:3} {:3} {:3}", color.r, color.g, color.b, color.a);
}

constexpr std::array kEventSources{"clear", "lfb", "triangle"};

Json event_json(const PixelFormat& format, const PixelEvent& event) {
  Json json{{"call", event.call}, {"function", event.signature->name}, {"source", kEventSources[size_t(event.source)]}};
  if (event.source == Fragment::Source::kTriangle) json["triangle"] = event.triangle;
  json["rejected_by"] = !event.is_rejected() ? Json() : Json(event.words.rejected_by);
  json["stages"] = Json::array();
  for (const auto& [name, text, color] : event.words.stages)
    json["stages"].push_back(
        {{"stage", name}, {"rgba", color ? Json{color->r, color->g, color->b, color->a} : Json()}, {"detail", text}});
  json["after"] = stored_json(format, event.after);
  return json;
}

void print_event(const PixelFormat& format, const PixelEvent& event) {
  print(fmt::format("\ncall {} {}{}\n", event.call, event.signature->name,
                    event.is_one_of_many() ? fmt::format(", triangle {}", event.triangle) : ""));
  for (const auto& [name, text, color] : event.words.stages)
    print(fmt::format("  {:<14}{}{}{}\n", name, color ? stage_color_text(*color) : "",
                      color && !text.empty() ? "  " : "", text));
  print(!event.is_rejected() ? fmt::format("  written: {}\n", stored_text(format, event.after))
                             : fmt::format("  rejected by the {} test\n", event.words.rejected_by));
}

class HistoryCommand final : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Show all that touched a pixel in a frame, stage by stage",
        "Pixels count from the top left of the screen. Colours are red, green, blue and alpha, from 0 to 255.",
        {"glidetrace history game.gtrace --frame 120 --pixel 320,240"});
    options.required("FILE", "", file_, "The trace");
    options.number("--frame", frame_, 0, kEndless - 1, "The frame (default: 0)");
    options.required("--pixel", "X,Y", pixel_, "The pixel");
    options.flag("--json", json_, "Print JSON");
  }

  int run() override {
    const auto [x, y] = parse_pixel(pixel_);
    const uint64_t frame = frame_.value_or(0);
    Player player(path_from_utf8(file_), kNoDrawing);
    const TraceReader& reader = player.reader();
    ProgressBar progress("reading");
    const PixelHistory history =
        pixel_history(player, frame, {x, y}, [&] { progress.update(reader.progress(), reader.frame()); });
    progress.erase();
    if (json_) {
      Json events = Json::array();
      for (const PixelEvent& event : history.events) events.push_back(event_json(history.format, event));
      print_json({{"frame", frame},
                  {"x", x},
                  {"y", y},
                  {"start", stored_json(history.format, history.start)},
                  {"events", events},
                  {"end", stored_json(history.format, history.end)}});
      return kExitFine;
    }
    print(fmt::format("Pixel {},{} starts frame {} as {}\n", x, y, frame, stored_text(history.format, history.start)));
    for (const PixelEvent& event : history.events) print_event(history.format, event);
    print(fmt::format("\nIt is shown as {}\n", stored_text(history.format, history.end)));
    return kExitFine;
  }

 private:
  std::string file_;
  std::optional<uint64_t> frame_;
  std::string pixel_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> make_history_command() { return std::make_unique<HistoryCommand>(); }

}  // namespace glidetrace
