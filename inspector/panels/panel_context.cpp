#include "inspector/panels/panel_context.h"

#include <fmt/core.h>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void PanelContext::call_link(uint64_t call, std::string_view hint) const {
  if (link(fmt::format("call {}", call))) trace.go_to_call(call);
  tooltip(hint);
}

void PanelContext::button(const char* label, Action action) const {
  if (ImGui::Button(label)) ask(action);
  tooltip(hint_for(action));
}

}  // namespace glidetrace::inspector
