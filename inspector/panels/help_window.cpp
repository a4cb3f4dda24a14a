#include "inspector/panels/help_window.h"

#include "inspector/ui/actions.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void draw_help_window(bool& is_open) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Appearing, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(em(72), screen.x), std::min(em(50), screen.y)}, ImGuiCond_Appearing);

  ImGui::Begin("Keys and mouse", &is_open, ImGuiWindowFlags_NoCollapse);
  wrapped(
      "To find out why a pixel is wrong, click it. Its history lists every draw that touched it; click one to go "
      "there, "
      "and read its stages, state and textures. Then switch the draw off, or change a value, to test your guess.");
  wrapped(
      "On a picture the wheel zooms and a drag pans. Drag on the graph to scrub. Blue numbers lead to calls. "
      "The right button has a menu on a call. Drag between panes to resize them.",
      colors::kDim);
  ImGui::Spacing();
  constexpr int kColumns = 3;
  if (ImGui::BeginTable("keys", kColumns)) {
    for (const ActionMenu& menu : action_menus()) {
      if (const auto number = &menu - action_menus().data(); number % 2 == 0) ImGui::TableNextColumn();
      text(menu.title, colors::kAccent);
      for (const Shortcut& each : menu.shortcuts) {
        text(each.keys, colors::kChanged);
        ImGui::SameLine(em(7));
        text(each.title);
      }
      ImGui::Spacing();
    }
    ImGui::EndTable();
  }
  ImGui::End();
}

}  // namespace glidetrace::inspector
