#include "inspector/panels/panel_context.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void PanelContext::call_link(uint64_t call, std::string_view hint) const {
  if (link(fmt::format("call {}", call))) trace.go_to_call(call);
  tooltip(hint);
}

void PanelContext::caller_line(const Caller* caller) const {
  if (caller != nullptr) wrapped("from " + trace.caller_names.text(*caller), colors::kFormula);
}

void PanelContext::stack_lines(const Caller* caller) const {
  if (caller == nullptr) return;
  for (const CodePlace& place : std::span(caller->stack()).subspan(1))
    wrapped("called by " + trace.caller_names.text(place), colors::kDim);
}

void PanelContext::ask_for_value(size_t record, const std::string& name, std::string now) const {
  const RecordedFrame& frame = *trace.frame();
  prompt.ask(
      {"What if",
       fmt::format("Another {} for call {}, {}", name, frame.calls.number(record), frame.calls.signature(record).name),
       std::move(now), [&trace = trace, record, name, shown = trace.frame()](const std::string& value) {
         if (trace.frame() == shown) trace.change_call(record, {name, std::string(trimmed(value))});
       }});
}

void PanelContext::button(const char* label, Action action) const {
  if (ImGui::Button(label)) ask(action);
  tooltip(hint_for(action));
}

}  // namespace glidetrace::inspector
