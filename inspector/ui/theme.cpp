#include "inspector/ui/theme.h"

#include <initializer_list>

namespace glidetrace::inspector {
namespace {

void set_colors(ImGuiStyle& style) {
  const auto set = [&](std::initializer_list<ImGuiCol> which, ImU32 color) {
    for (const ImGuiCol each : which) style.Colors[each] = ImGui::ColorConvertU32ToFloat4(color);
  };
  set({ImGuiCol_Text}, colors::kText);
  set({ImGuiCol_TextDisabled}, colors::kDim);
  set({ImGuiCol_WindowBg}, colors::kPane);
  set({ImGuiCol_MenuBarBg, ImGuiCol_TitleBg}, colors::kBackdrop);
  set({ImGuiCol_PopupBg}, IM_COL32(38, 42, 50, 255));
  set({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight, ImGuiCol_TableBorderStrong},
      IM_COL32(60, 66, 78, 255));
  set({ImGuiCol_FrameBg}, colors::kWell);
  set({ImGuiCol_Button, ImGuiCol_FrameBgHovered, ImGuiCol_TableHeaderBg}, IM_COL32(50, 56, 67, 255));
  set({ImGuiCol_Tab, ImGuiCol_ScrollbarBg}, 0);
  set({ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered, ImGuiCol_TabHovered, ImGuiCol_FrameBgActive},
      IM_COL32(62, 74, 94, 255));
  set({ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TabActive, ImGuiCol_TitleBgActive},
      colors::kSelected);
  set({ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_PlotHistogram, ImGuiCol_PlotLines, ImGuiCol_SeparatorHovered,
       ImGuiCol_SeparatorActive},
      colors::kAccent);
  set({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 140));
}

}  // namespace

void apply_theme(float scale, float density) {
  load_fonts(scale * density);
  ImGui::GetIO().FontGlobalScale = 1 / density;

  ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
  set_colors(style);
  style.WindowPadding = {8, 6};
  style.FramePadding = {6, 3};
  style.ItemSpacing = {6, 4};
  style.CellPadding = {4, 1};
  style.FrameRounding = style.GrabRounding = style.TabRounding = style.PopupRounding = 3;
  style.ScrollbarSize = 12;
  style.IndentSpacing = 14;
  style.ScaleAllSizes(scale);
}

}  // namespace glidetrace::inspector
