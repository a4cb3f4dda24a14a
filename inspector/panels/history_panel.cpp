#include "inspector/panels/history_panel.h"

#include <fmt/core.h>

#include "inspector/model/history_words.h"
#include "inspector/ui/widgets.h"
#include "replayer/output/history_text.h"

namespace glidetrace::inspector {
namespace {

void draw_stored(const Inspection& trace, std::string_view label, PixelValue stored) {
  const PixelHistory& history = trace.history()->history;
  const Color color = history.format.color(stored.color);
  text(label, colors::kDim);
  ImGui::SameLine(em(6.8F));
  swatch(color);
  ImGui::SameLine();
  wrapped(fmt::format("{} {} {}, {} {}{}", color.r, color.g, color.b,
                      trace.view()->after.state->aux_holds() == SurfaceName::kAlpha ? "alpha" : "depth",
                      history.aux_of(stored),
                      history.stencil.bits > 0 ? fmt::format(", stencil {}", history.stencil.of(stored.aux)) : ""));
}

void go_to_texel(PanelContext& context, const PixelEvent& event, const TexelPlace& texel) {
  context.texel.emplace(event.call, texel);
  context.trace.go_to_call(event.call);
  context.ask(Action::kTexturesTab);
}

void draw_stages(PanelContext& context, const PixelEvent& event) {
  context.call_link(event.call, "Go to it");
  ImGui::SameLine();
  if (event.is_one_of_many()) text(fmt::format("triangle {} of", event.triangle), colors::kDim);
  if (event.is_one_of_many()) same_line_if_room(width_of(event.signature->name));
  text(event.signature->name);
  context.caller_line(event.caller.get());
  for (const ListCall& each : event.played_from) {
    text(fmt::format("in {},", list_call_text(context.trace.header().api, each)), colors::kDim);
    ImGui::SameLine();
    context.call_link(each.call, "Go to the call that plays it");
  }
  if (const std::string& reason = event.words.reason; !reason.empty())
    wrapped(event.is_rejected() ? fmt::format("It was {}. {}", outcome_of(event), reason) : reason,
            event.is_rejected() ? colors::kBad : colors::kWarning);
  draw_stored(context.trace, "before", event.before);
  const std::vector<Stage>& all = event.words.stages;
  for (const Stage& stage : all) {
    text(stage.name, colors::kDim);
    ImGui::SameLine(em(6.8F));
    if (stage.color) {
      swatch(*stage.color);
      ImGui::SameLine();
      text(fmt::format("{} {} {} {}", stage.color->r, stage.color->g, stage.color->b, stage.color->a));
      tooltip("Red, green, blue and alpha");
      if (stage.text.empty()) continue;
      ImGui::SetCursorPosX(em(1));
      same_line_if_room(width_of(stage.text));
    }
    if (stage.texel) {
      if (link(fmt::format("at {},{}", stage.texel->at.x, stage.texel->at.y)))
        go_to_texel(context, event, *stage.texel);
      tooltip(hint_for(Action::kShowTexel));
      if (stage.is_fault) wrapped("This texel was never downloaded.", colors::kWarning);
      continue;
    }
    wrapped(stage.text, stage.color                                    ? colors::kDim
                        : event.is_rejected() && &stage == &all.back() ? colors::kBad
                        : stage.is_of_vertex                           ? colors::kText
                                                                       : colors::kGood);
  }
  if (!event.is_rejected()) draw_stored(context.trace, "stored", event.after);
  context.stack_lines(event.caller.get());
}

}  // namespace

std::optional<size_t> HistoryPanel::event_in_focus(const Inspection& trace) const {
  const PixelHistory& history = trace.history()->history;
  const NumberRange calls = trace.selected_calls();
  if (clicked_ < history.events.size() && calls.contains(history.events[clicked_].call)) return clicked_;
  const auto own =
      std::ranges::find_if(history.events, [&](const PixelEvent& each) { return calls.contains(each.call); });
  return own != history.events.end() ? std::optional(size_t(own - history.events.begin())) : deciding_event(history);
}

void HistoryPanel::show_texel(PanelContext& context) const {
  Inspection& trace = context.trace;
  const std::shared_ptr<const Inspection::HistoryAnswer> answer = trace.history();
  if (const std::optional<size_t> focus = answer ? event_in_focus(trace) : std::nullopt) {
    const PixelEvent& event = answer->history.events[*focus];
    for (const Stage& stage : event.words.stages) {
      if (stage.texel) return go_to_texel(context, event, *stage.texel);
    }
  }
  trace.notice = answer ? "this event of the pixel has no texel" : "click a pixel first";
}

void HistoryPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  if (!trace.history())
    return placeholder("Click a pixel of the frame buffer to see all that touched it, and why it has its colour.");
  const std::shared_ptr<const Inspection::HistoryAnswer> answer = trace.history();
  const PixelHistory& history = answer->history;
  text(fmt::format("Pixel {},{} in frame {}", answer->pixel.x, answer->pixel.y, answer->frame));
  draw_stored(trace, "starts as", history.start);
  if (history.events.empty())
    return wrapped("Nothing touches it in this frame: it keeps what an earlier frame left.", colors::kWarning);

  const std::optional<size_t> focus = event_in_focus(trace);
  if (std::exchange(followed_, focus) != focus && focus) list_.bring_into_sight(*focus);
  const float height =
      LongList::row_height() * std::min(float(history.events.size()),
                                        std::floor(ImGui::GetContentRegionAvail().y * 0.36F / LongList::row_height()));
  ImGui::BeginChild("events", {0, std::max(height, 1.0F)});
  list_.draw(history.events.size(), focus, [&](const LongList::Row& row) {
    const PixelEvent& event = history.events[row.number];
    const ImVec2 square = row.text_start + ImVec2(em(0.2F), 0);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (event.is_rejected()) {
      list.AddLine(square + ImVec2(em(0.2F), em(0.2F)), square + ImVec2(em(0.75F), em(0.75F)), colors::kBad, 2);
      list.AddLine(square + ImVec2(em(0.75F), em(0.2F)), square + ImVec2(em(0.2F), em(0.75F)), colors::kBad, 2);
    } else {
      list.AddRectFilled(square, square + ImVec2(em(), em()), opaque(history.format.color(event.after.color)));
    }
    const float x =
        draw_text(square + ImVec2(em(1.4F), 0), row.right, fmt::format("call {}  ", event.call), colors::kLink);
    draw_text({x, square.y}, row.right, outcome_of(event), event.is_rejected() ? colors::kBad : colors::kText);
    if (!row.is_clicked) return;
    clicked_ = row.number;
    trace.go_to_call(event.call);
  });
  ImGui::EndChild();
  draw_stored(trace, "ends as", history.end);
  ImGui::Separator();
  ImGui::BeginChild("stages");
  focus ? draw_stages(context, history.events[*focus])
        : wrapped("Every triangle here was rejected. Click one to see why.", colors::kDim);
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
