#include "replayer/output/history_text.h"

#include <algorithm>
#include "replayer/output/call_text.h"

namespace glidetrace {
namespace {

std::string stored_text(const PixelHistory& history, PixelValue stored) {
  const Color color = history.format.color(stored.color);
  return fmt::format("rgb {} {} {} ({:#0{}x}), {} {}{}", color.r, color.g, color.b, stored.color,
                     2 + 2 * history.format.bytes, explainer(history.api).vocabulary().aux, history.aux_of(stored),
                     history.stencil.bits > 0 ? fmt::format(", stencil {}", history.stencil.of(stored.aux)) : "");
}

std::string stage_color_text(Color color) {
  return fmt::format("{:3} {:3} {:3} {:3}", color.r, color.g, color.b, color.a);
}

std::string source_text(const PixelEvent& event) {
  return fmt::format("call {} {}{}", event.call, event.signature->name,
                     event.is_one_of_many() ? fmt::format(", triangle {}", event.triangle) : "");
}

std::string outcome_text(const PixelHistory& history, const PixelEvent& event) {
  if (event.source == Fragment::Source::kColorMap) return "recoloured: " + stored_text(history, event.after);
  return event.is_rejected() ? fmt::format("rejected by the {} test", event.words.rejected_by)
                             : "written: " + stored_text(history, event.after);
}

std::string stages_text(const PixelHistory& history, const PixelEvent& event, CallerNames& names) {
  std::string lines = fmt::format("\n{}\n", source_text(event));
  if (event.caller) {
    lines += fmt::format("  {:<14}{}\n", "from", names.text(*event.caller));
    for (const CodePlace& place : std::span(event.caller->stack()).subspan(1))
      lines += fmt::format("  {:<14}{}\n", "called by", names.text(place));
  }
  for (const ListCall& each : event.played_from)
    lines += fmt::format("  {:<14}call {} {}\n", "played by", each.call, list_call_text(history.api, each));
  for (const Stage& stage : event.words.stages) {
    lines += fmt::format("  {:<14}{}{}{}\n", stage.name, stage.color ? stage_color_text(*stage.color) : "",
                         stage.color && !stage.text.empty() ? "  " : "", stage.text);
  }
  return lines + fmt::format("  {}\n", outcome_text(history, event));
}

std::string event_line(const PixelHistory& history, const PixelEvent& event, CallerNames& names) {
  const auto fault = std::ranges::find_if(event.words.stages, &Stage::is_fault);
  const std::string list = event.played_from.empty() ? "" : " in " + list_call_text(history.api, event.played_from[0]);
  return fmt::format("  {:<56} {}{}{}\n", source_text(event) + list, outcome_text(history, event),
                     fault != event.words.stages.end() ? fmt::format("; {} {}", fault->name, fault->text) : "",
                     event.caller ? "; from " + names.text(*event.caller) : "");
}

}  // namespace

std::string list_call_text(Api api, const ListCall& played) {
  const std::span<const Parameter> parameters = played.signature->parameters;
  return fmt::format("{}({})", played.signature->name,
                     parameters.empty() ? "" : scalar_text(api, *parameters[0].type, played.list));
}

std::string history_text(const PixelHistory& history, const HistoryQuestion& question, CallerNames& names) {
  const auto& [pixel, frame, last_call, is_brief] = question;
  std::string lines =
      fmt::format("Pixel {},{} starts frame {} as {}\n", pixel.x, pixel.y, frame, stored_text(history, history.start));
  for (const PixelEvent& event : history.events) lines += (is_brief ? event_line : stages_text)(history, event, names);
  return lines + fmt::format("{}{} as {}\n", is_brief ? "" : "\n",
                             last_call ? fmt::format("Call {} leaves it", *last_call) : "It is shown",
                             stored_text(history, history.end));
}

}  // namespace glidetrace
