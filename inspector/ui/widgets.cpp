#include "inspector/ui/widgets.h"

#include <imgui_internal.h>

#include <algorithm>

namespace glidetrace::inspector {

std::string grouped(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

float width_of(std::string_view words) {
  return words.empty() ? 0 : ImGui::CalcTextSize(words.data(), words.data() + words.size()).x;
}

void text(std::string_view words, ImU32 color) {
  note_letters(words);
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextUnformatted(words.empty() ? "" : words.data(), words.empty() ? nullptr : words.data() + words.size());
  ImGui::PopStyleColor();
}

// Dear ImGui would also break a line at the comma or the point of a number, so it is left only words that are too long.
void wrapped(std::string_view words, ImU32 color) {
  const float room = ImGui::GetContentRegionAvail().x - 1;
  std::string lines(words);
  for (size_t start = 0, last = 0; last < lines.size();) {
    const size_t next = std::min(lines.find(' ', last + 1), lines.size());
    if (last > start && width_of(std::string_view(lines).substr(start, next - start)) > room) {
      lines[last] = '\n';
      start = last + 1;
    }
    last = next;
  }
  ImGui::PushTextWrapPos(0);
  text(lines, color);
  ImGui::PopTextWrapPos();
}

void placeholder(std::string_view words) {
  const ImVec2 room = ImGui::GetContentRegionAvail();
  const ImVec2 size = ImGui::CalcTextSize(words.data(), words.data() + words.size(), false, room.x - em(2));
  ImGui::SetCursorPos(ImGui::GetCursorPos() + ImVec2((room.x - size.x) / 2, std::max(0.0F, (room.y - size.y) * 0.4F)));
  ImGui::PushTextWrapPos(ImGui::GetCursorPosX() + size.x + 1);
  text(words, colors::kDim);
  ImGui::PopTextWrapPos();
}

void tooltip(std::string_view words) {
  if (words.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(36));
  text(words);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

float draw_text(ImVec2 at, float right, std::string_view words, ImU32 color) {
  if (words.empty() || at.x >= right) return at.x;
  note_letters(words);
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::RenderTextEllipsis(ImGui::GetWindowDrawList(), at, {right, at.y + em()}, right, right, words.data(),
                            words.data() + words.size(), nullptr);
  ImGui::PopStyleColor();
  return std::min(at.x + width_of(words), right);
}

void same_line_if_room(float width, float more_space) {
  const float right = ImGui::GetWindowPos().x + ImGui::GetContentRegionMax().x;
  const float space = ImGui::GetStyle().ItemSpacing.x + more_space;
  if (ImGui::GetItemRectMax().x + space + width <= right) ImGui::SameLine(0, space);
}

bool link(std::string_view words) {
  text(words, colors::kLink);
  if (!ImGui::IsItemHovered()) return false;
  ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
  ImGui::GetWindowDrawList()->AddLine({ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y}, ImGui::GetItemRectMax(),
                                      colors::kLink);
  return ImGui::IsMouseClicked(ImGuiMouseButton_Left);
}

bool toggle(const char* label, bool is_on, std::string_view hint) {
  ImGui::PushStyleColor(ImGuiCol_Button, is_on ? colors::kSelected : colors::kWell);
  ImGui::PushStyleColor(ImGuiCol_Text, is_on ? colors::kText : colors::kDim);
  const bool clicked = ImGui::Button(label);
  ImGui::PopStyleColor(2);
  tooltip(hint);
  return clicked;
}

bool combo(const char* id, std::span<const char* const> names, size_t& chosen, float width) {
  float widest = 0;
  for (const char* name : names) widest = std::max(widest, width_of(name));
  ImGui::SetNextItemWidth(width > 0 ? width : widest + ImGui::GetFrameHeight() + 2 * ImGui::GetStyle().FramePadding.x);
  int index = static_cast<int>(chosen);
  const bool changed = ImGui::Combo(id, &index, names.data(), static_cast<int>(names.size()), 16);
  chosen = static_cast<size_t>(index);
  return changed;
}

void draw_icon(Icon icon, ImVec2 centre, ImU32 color) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float unit = em(0.11F);
  const auto at = [&](float x, float y) { return centre + ImVec2(x * unit, y * unit); };
  const auto right = [&](float x) { list.AddTriangleFilled(at(x, -3), at(x + 4, 0), at(x, 3), color); };
  const auto left = [&](float x) { list.AddTriangleFilled(at(x, 3), at(x - 4, 0), at(x, -3), color); };
  const auto bar = [&](float x) { list.AddRectFilled(at(x, -3), at(x + 1.5F, 3), color); };
  switch (icon) {
    case Icon::kFirst: return bar(-5), left(0.5F), left(4.5F);
    case Icon::kPrevious: return left(0.5F), bar(1.5F);
    case Icon::kPlay: return list.AddTriangleFilled(at(-2.5F, -4), at(4, 0), at(-2.5F, 4), color);
    case Icon::kPause: return bar(-2.5F), bar(1);
    case Icon::kNext: return bar(-3), right(-0.5F);
    case Icon::kLast: return right(-4.5F), right(-0.5F), bar(3.5F);
    case Icon::kFolded: return right(-2);
    case Icon::kOpened: return list.AddTriangleFilled(at(-3, -2), at(3, -2), at(0, 2), color);
    case Icon::kBookmark: return list.AddCircleFilled(centre, 2.7F * unit, color);
    case Icon::kWarning:
      list.AddTriangleFilled(at(0, -4), at(4.2F, 3.5F), at(-4.2F, 3.5F), color);
      list.AddRectFilled(at(-0.5F, -1.5F), at(0.5F, 1), colors::kWell);
      list.AddRectFilled(at(-0.5F, 1.8F), at(0.5F, 2.8F), colors::kWell);
  }
}

bool icon_button(Icon icon, std::string_view hint) {
  ImGui::PushID(static_cast<int>(icon));
  const ImVec2 size{ImGui::GetFrameHeight() * 1.3F, ImGui::GetFrameHeight()};
  const bool clicked = ImGui::Button("", size);
  ImGui::PopID();
  draw_icon(icon, ImGui::GetItemRectMin() + ImVec2(size.x / 2, size.y / 2), colors::kText);
  tooltip(hint);
  return clicked;
}

bool begin_dialog(const std::string& title, ImVec2 size) {
  if (!ImGui::IsPopupOpen("###dialog")) ImGui::OpenPopup("###dialog");
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 2}, ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({std::min(size.x, screen.x), std::min(size.y, screen.y)});
  return ImGui::BeginPopupModal((title + "###dialog").c_str(), nullptr,
                                ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
}

bool cancel_button() {
  ImGui::SameLine();
  return ImGui::Button("Cancel") || ImGui::IsKeyPressed(ImGui::GetKeyIndex(ImGuiKey_Escape));
}

void end_dialog(bool closes) {
  if (closes) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
}

void color_table(std::span<const Color> entries) {
  const size_t columns = entries.size() > 512 ? 64 : 32, rows = (entries.size() + columns - 1) / columns;
  const float side = std::floor(std::min(ImGui::GetContentRegionAvail().x / float(columns), em(0.9F)));
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::Dummy({side * float(columns), side * float(rows)});
  for (size_t i = 0; i < entries.size(); ++i) {
    const size_t row = i / columns;
    const ImVec2 from = corner + ImVec2(float(i % columns) * side, float(row) * side), to = from + ImVec2(side, side);
    const Color color = entries[i];
    ImGui::GetWindowDrawList()->AddRectFilled(from, to, opaque(color));
    if (ImGui::IsMouseHoveringRect(from, to))
      tooltip(fmt::format("Entry {}: {} {} {} {}", i, color.r, color.g, color.b, color.a));
  }
}

void swatch(Color color) {
  ImGui::Dummy({em(), em()});
  ImGui::GetWindowDrawList()->AddRectFilled(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), opaque(color));
  ImGui::GetWindowDrawList()->AddRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(), IM_COL32(90, 96, 108, 255));
}

}  // namespace glidetrace::inspector
