#include "inspector/ui/long_list.h"

#include <imgui_internal.h>

#include <algorithm>
#include <utility>

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

float LongList::row_height() { return std::floor(em(1.3F)); }

void LongList::draw(size_t count, std::optional<size_t> selected, const std::function<void(const Row&)>& draw_row,
                    int lines) {
  ImGui::BeginChild("rows", {}, false, ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  const ImVec2 origin = ImGui::GetCursorScreenPos(), size = ImGui::GetContentRegionAvail();
  const auto pitch = static_cast<int64_t>(row_height()) * lines, height = static_cast<int64_t>(size.y);
  const int64_t total = static_cast<int64_t>(count) * pitch;
  if (wanted_) {
    const int64_t top = static_cast<int64_t>(*std::exchange(wanted_, std::nullopt)) * pitch;
    const bool is_far = top < offset_ - 2 * pitch || top > offset_ + height + pitch;
    offset_ = is_far ? top - height / 2 : std::min(std::max(offset_, top + pitch - height), top);
  }
  if (ImGui::IsWindowHovered()) offset_ -= static_cast<int64_t>(ImGui::GetIO().MouseWheel * float(3 * pitch));
  offset_ = std::clamp<int64_t>(offset_, 0, std::max<int64_t>(total - height, 0));
  const float right = origin.x + size.x - (total > height ? ImGui::GetStyle().ScrollbarSize : 0);
  if (total > height && height > 0) {
    ImS64 scrolled = offset_;
    ImGui::ScrollbarEx({{right, origin.y}, origin + size}, ImGui::GetID("bar"), ImGuiAxis_Y, &scrolled, height, total,
                       0);
    offset_ = scrolled;
  }
  for (int64_t row = offset_ / pitch; row * pitch < std::min(total, offset_ + height); ++row) {
    const ImVec2 corner{origin.x, origin.y + float(row * pitch - offset_)};
    ImGui::SetCursorScreenPos(corner);
    ImGui::PushID(static_cast<int>(row));
    ImGui::InvisibleButton("", {std::max(right - corner.x, 1.0F), float(pitch)});
    const bool is_hovered = ImGui::IsItemHovered(), is_selected = selected == static_cast<size_t>(row);
    if (is_hovered || is_selected) {
      ImGui::GetWindowDrawList()->AddRectFilled(corner, ImGui::GetItemRectMax(),
                                                is_selected ? colors::kSelected : ImGui::GetColorU32(ImGuiCol_Button));
    }
    draw_row({static_cast<size_t>(row), corner + ImVec2(0, std::floor((row_height() - em()) / 2)), right, is_hovered,
              ImGui::IsItemClicked()});
    ImGui::PopID();
  }
  ImGui::EndChild();
}

}  // namespace glidetrace::inspector
