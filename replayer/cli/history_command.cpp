#include <fmt/core.h>

#include "replayer/cli/common.h"
#include "replayer/glide/stages.h"
#include "replayer/output/json.h"

namespace glidetrace {
namespace {

Json stored_json(Stored stored) {
  const Color color = from_565(stored.color);
  return {{"rgb", {color.r, color.g, color.b}}, {"rgb565", stored.color}, {"aux", stored.aux}};
}

std::string stored_text(Stored stored) {
  const Color color = from_565(stored.color);
  return fmt::format("rgb {} {} {} ({:#06x}), aux {}", color.r, color.g, color.b, stored.color, stored.aux);
}

constexpr std::array kEventSources{"clear", "lfb", "triangle"};

Json event_json(const PixelEvent& event) {
  Json json{{"call", event.call}, {"function", event.signature->name}, {"source", kEventSources[size_t(event.source)]}};
  if (event.source == PixelEvent::Source::kTriangle) json["triangle"] = event.triangle;
  json["rejected_by"] = event.story.verdict == Verdict::kWritten ? Json() : Json(verdict_name(event.story.verdict));
  json["stages"] = Json::array();
  for (const auto& [name, text, color] : stages(event))
    json["stages"].push_back(
        {{"stage", name}, {"rgba", color ? Json{color->r, color->g, color->b, color->a} : Json()}, {"detail", text}});
  json["after"] = stored_json(event.story.result);
  return json;
}

void print_event(const PixelEvent& event) {
  const bool is_one_of_many =
      event.source == PixelEvent::Source::kTriangle && event.signature->role != Role::kDrawsOneTriangle;
  print(fmt::format("\ncall {} {}{}\n", event.call, event.signature->name,
                    is_one_of_many ? fmt::format(", triangle {}", event.triangle) : ""));
  for (const auto& [name, text, color] : stages(event))
    print(fmt::format("  {:<14}{}{}{}\n", name, color ? to_string(*color) : "", color && !text.empty() ? "  " : "",
                      text));
  print(event.story.verdict == Verdict::kWritten
            ? fmt::format("  written: {}\n", stored_text(event.story.result))
            : fmt::format("  rejected by the {} test\n", verdict_name(event.story.verdict)));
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
    TraceReader reader(path_from_utf8(file_));
    ProgressBar progress("reading");
    const PixelHistory history =
        pixel_history(reader, frame, x, y, [&] { progress.update(reader.progress(), reader.frame()); });
    progress.erase();
    if (json_) {
      Json events = Json::array();
      for (const PixelEvent& event : history.events) events.push_back(event_json(event));
      print_json({{"frame", frame},
                  {"x", x},
                  {"y", y},
                  {"start", stored_json(history.start)},
                  {"events", events},
                  {"end", stored_json(history.end)}});
      return kExitFine;
    }
    print(fmt::format("Pixel {},{} starts frame {} as {}\n", x, y, frame, stored_text(history.start)));
    for (const PixelEvent& event : history.events) print_event(event);
    print(fmt::format("\nIt is shown as {}\n", stored_text(history.end)));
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
