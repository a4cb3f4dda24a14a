#include "inspector/panels/callers_panel.h"

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void CallersPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  const std::shared_ptr<const RecordedFrame> frame = trace.frame();
  if (frame->callers.empty()) return placeholder("No draw of this frame was recorded with its caller.");
  Overlay& overlay = trace.wishes.overlay;
  if (toggle("Colour the picture", overlay == Overlay::kCaller, explain(Overlay::kCaller, frame->api())))
    overlay = overlay == Overlay::kCaller ? Overlay::kNone : Overlay::kCaller;
  ImGui::SameLine();
  context.button("Load symbols", Action::kLoadSymbols);
  same_line_if_room(em(16));
  text("Click one to list only its calls.", colors::kDim);

  list_.draw(frame->callers.size(), frame->caller_group_of(trace.selection().last), [&](const LongList::Row& row) {
    const auto& [caller, first_record, calls, triangles] = frame->callers[row.number];
    const bool is_listed_alone = context.filter.caller && context.filter.caller->key() == caller->key();
    const Rgb color = caller_color(row.number);
    const ImVec2 square = row.text_start + ImVec2(em(0.2F), 0);
    ImGui::GetWindowDrawList()->AddRectFilled(square, square + ImVec2(em(), em()), opaque({color.r, color.g, color.b}));
    const std::string counts = fmt::format("{}, {}", counted(calls, "call"), counted(triangles, "triangle"));
    const float left = row.right - width_of(counts) - em(0.4F);
    draw_text({left, square.y}, row.right, counts, colors::kDim);
    std::string name = trace.caller_names.text(*caller);
    for (const CodePlace& place : std::span(caller->stack()).subspan(1)) name += " < " + trace.caller_names.text(place);
    draw_text(square + ImVec2(em(1.4F), 0), left - em(0.5F), name, is_listed_alone ? colors::kChanged : colors::kText);
    tooltip(fmt::format("{} from {}", frame->calls.signature(first_record).name, name));
    if (!row.is_clicked) return;
    context.filter.caller = is_listed_alone ? nullptr : share(caller);
    trace.select({first_record, first_record});
  });
}

}  // namespace glidetrace::inspector
