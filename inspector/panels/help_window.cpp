#include "inspector/panels/help_window.h"

#include "inspector/ui/actions.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

namespace {

void draw_keys(const ActionMenu& menu) {
  text(menu.title, colors::kAccent);
  for (const Shortcut& each : menu.shortcuts) {
    text(each.keys, colors::kChanged);
    ImGui::SameLine(em(7));
    text(each.title);
  }
  ImGui::Spacing();
}

}  // namespace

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
  // Menus of about the same length in each column.
  constexpr std::array<std::array<size_t, 2>, 3> kColumns{{{0, 2}, {1, 5}, {3, 4}}};
  if (ImGui::BeginTable("keys", kColumns.size())) {
    for (const auto& column : kColumns) {
      ImGui::TableNextColumn();
      for (const size_t menu : column) draw_keys(action_menus()[menu]);
    }
    ImGui::EndTable();
  }
  ImGui::End();
}

}  // namespace glidetrace::inspector
