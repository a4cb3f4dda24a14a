#include "inspector/panels/what_if_panel.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void draw_what_if_panel(PanelContext& context) {
  Inspection& trace = context.trace;
  Edits& edits = trace.wishes.edits;
  const bool has_draw = trace.request().selects_draw();
  ImGui::BeginDisabled(!has_draw);
  context.button(
      has_draw && is_switched_off(edits, trace.selected_calls().last) ? "Switch the draw on" : "Switch the draw off",
      Action::kToggleDraw);
  ImGui::EndDisabled();
  ImGui::SameLine();
  ImGui::BeginDisabled(edits.empty());
  context.button("Undo all", Action::kUndoEdits);
  same_line_if_room(em(3));
  context.button("Save", Action::kSaveEdits);
  ImGui::EndDisabled();
  same_line_if_room(em(12));
  if (toggle("Show the finished frame", trace.wishes.finishes, "And not the buffer as of the selected call (2)"))
    context.ask(trace.wishes.finishes ? Action::kShowDrawn : Action::kShowFinished);
  if (edits.empty())
    return wrapped(
        "Switch a draw off, or click a value under State, of a call or of a vertex. Save writes a new trace.",
        colors::kDim);

  ImGui::BeginChild("edits");
  std::optional<size_t> undone;
  for (size_t i = 0; i < edits.size(); ++i) {
    const NumberRange calls = edits[i].calls;
    if (ImGui::SmallButton(fmt::format("Undo##{}", i).c_str())) undone = i;
    ImGui::SameLine();
    if (calls == NumberRange()) {
      text("every draw", colors::kDim);
    } else if (link(calls.first == calls.last ? fmt::format("call {}", calls.first)
                                              : fmt::format("calls {}-{}", calls.first, calls.last))) {
      trace.go_to_call(calls.last);
    }
    ImGui::SameLine();
    wrapped(edits[i].as<SwitchOff>() != nullptr ? "switched off"
                                                : Edit{{}, edits[i].what}.option(*trace.frame()->start.state)[1],
            colors::kEdited);
  }
  if (undone) edits.erase(edits.begin() + static_cast<ptrdiff_t>(*undone));
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
