#include "inspector/ui/panes.h"

#include <algorithm>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

enum class Side : uint8_t { kLeft, kTop, kRight, kBottom };

// Takes a pane off one side of `rest`. Its size is `share` of `whole`.
Pane cut(const char* id, Pane& rest, Side side, float& share, float whole, float least, float least_left) {
  const bool across = side == Side::kLeft || side == Side::kRight, is_first = side == Side::kLeft || side == Side::kTop;
  float ImVec2::*const axis = across ? &ImVec2::x : &ImVec2::y;
  const float gap = std::round(em(0.3F));
  const auto bounded = [&](float size) {
    return std::round(std::max(std::min(size, rest.to.*axis - rest.from.*axis - least_left), least));
  };
  const float size = bounded(share * whole);
  Pane pane = rest, bar = rest;
  bar.from.*axis = is_first ? rest.from.*axis + size : rest.to.*axis - size - gap;
  bar.to.*axis = bar.from.*axis + gap;

  ImGui::SetCursorScreenPos(bar.from);
  ImGui::InvisibleButton(id, {std::max(bar.to.x - bar.from.x, 1.0F), std::max(bar.to.y - bar.from.y, 1.0F)});
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
    ImGui::SetMouseCursor(across ? ImGuiMouseCursor_ResizeEW : ImGuiMouseCursor_ResizeNS);
    ImGui::GetWindowDrawList()->AddRectFilled(bar.from, bar.to, colors::kAccent);
  }
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1)) {
    const float pointer = ImGui::GetMousePos().*axis;
    share = bounded((is_first ? pointer - rest.from.*axis : rest.to.*axis - pointer) - gap / 2) / whole;
  }
  (is_first ? pane : rest).to.*axis = bar.from.*axis;
  (is_first ? rest : pane).from.*axis = bar.to.*axis;
  return pane;
}

}  // namespace

Panes split_window(Layout& layout, Pane area) {
  const ImVec2 whole = area.to - area.from;
  Panes panes{};
  const auto take = [&](PaneName name, const char* id, Side side, float& share, float least, float least_left) {
    const float length = side == Side::kLeft || side == Side::kRight ? whole.x : whole.y;
    if (!layout.maximised && layout.shows(name))
      panes[size_t(name)] = cut(id, area, side, share, length, least, least_left);
  };
  take(PaneName::kTimeline, "timeline", Side::kTop, layout.timeline, em(5.6F), em(16));
  take(PaneName::kEvents, "events", Side::kLeft, layout.events, em(10), em(26));
  take(PaneName::kDetails, "details", Side::kRight, layout.details, em(10), em(16));
  take(PaneName::kLists, "lists", Side::kBottom, layout.lists, em(2.4F), em(10));
  panes[size_t(layout.maximised.value_or(PaneName::kPicture))] = area;
  return panes;
}

InPane::InPane(const char* id, Pane pane) {
  ImGui::SetCursorScreenPos(pane.from);
  ImGui::PushStyleColor(ImGuiCol_ChildBg, colors::kPane);
  ImGui::BeginChild(
      id, {std::max(pane.to.x - pane.from.x, 1.0F), std::max(pane.to.y - pane.from.y, 1.0F)}, false,
      ImGuiWindowFlags_AlwaysUseWindowPadding | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  ImGui::PopStyleColor();
}

size_t choose_tab(std::span<const std::string> titles, size_t chosen) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float left = ImGui::GetCursorScreenPos().x, right = left + ImGui::GetContentRegionAvail().x;
  const float base = ImGui::GetCursorScreenPos().y + ImGui::GetFrameHeight();
  list.AddRectFilled({left, base}, {right, base + 1}, ImGui::GetColorU32(ImGuiCol_Separator));
  ImGui::PushStyleColor(ImGuiCol_Button, 0);
  size_t next = chosen;
  for (size_t i = 0; i < titles.size(); ++i) {
    if (i > 0) ImGui::SameLine();
    ImGui::PushStyleColor(ImGuiCol_Text, i == chosen ? colors::kText : colors::kDim);
    if (ImGui::Button(titles[i].c_str())) next = i;
    ImGui::PopStyleColor();
    if (i == chosen)
      list.AddRectFilled({ImGui::GetItemRectMin().x, base - 1}, {ImGui::GetItemRectMax().x, base + 1}, colors::kAccent);
  }
  ImGui::PopStyleColor();
  ImGui::SetCursorPosY(ImGui::GetCursorPosY() + em(0.15F));
  return next;
}

}  // namespace glidetrace::inspector
