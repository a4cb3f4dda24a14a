#include "inspector/ui/picture_view.h"

#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {
namespace {

constexpr float kZoomForSquares = 2, kZoomForGrid = 16;

}  // namespace

PictureView::PictureView(const char* id, const GlImage& image, Viewport& viewport, ImVec2 size) : viewport_(viewport) {
  const ImGuiIO& io = ImGui::GetIO();
  size = {std::max(size.x, 1.0F), std::max(size.y, 1.0F)};
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  centre_ = corner + ImVec2(std::floor(size.x / 2), std::floor(size.y / 2));
  viewport.lay_out(image.size(), {size.x, size.y});
  const bool released = ImGui::InvisibleButton(
      id, size,
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  const ScreenPosition pointer{io.MousePos.x + 0.5F - centre_.x, io.MousePos.y + 0.5F - centre_.y};
  const auto is_dragging = [](ImGuiMouseButton button) { return ImGui::IsMouseDragging(button); };
  if (ImGui::IsItemActive() && std::ranges::any_of(std::array{0, 1, 2}, is_dragging))
    viewport.pan({io.MouseDelta.x, io.MouseDelta.y});
  if (ImGui::IsItemHovered()) {
    if (io.MouseWheel != 0) viewport.zoom_to(viewport.zoom() * std::exp2(io.MouseWheel / 2), pointer);
    hovered_ = viewport.pixel_at(pointer);
  }
  is_clicked_ = released && ImGui::IsMouseReleased(ImGuiMouseButton_Left) &&
                io.MouseDragMaxDistanceSqr[ImGuiMouseButton_Left] < io.MouseDragThreshold * io.MouseDragThreshold;

  ImGui::PushClipRect(corner, corner + size, true);
  ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + size, colors::kWell);
  image.draw(to_window({}), to_window({float(image.size().width), float(image.size().height)}),
             viewport.zoom() < kZoomForSquares);
  if (viewport.zoom() >= kZoomForGrid) draw_grid(image.size());
}

ImVec2 PictureView::to_window(ScreenPosition at) const {
  const auto [x, y] = viewport_.to_pane(at);
  return centre_ + ImVec2(x, y);
}

void PictureView::draw_grid(Size picture) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  constexpr ImU32 kLine = IM_COL32(0, 0, 0, 60);
  const ImVec2 from = to_window({}), to = to_window({float(picture.width), float(picture.height)});
  for (int line = 1; line < std::max(picture.width, picture.height); ++line) {
    const ImVec2 at = to_window({float(line), float(line)});
    if (at.x < to.x) list.AddRectFilled({at.x, from.y}, {at.x + 1, to.y}, kLine);
    if (at.y < to.y) list.AddRectFilled({from.x, at.y}, {to.x, at.y + 1}, kLine);
  }
}

// A frame round it, and at small sizes four ticks that lead to it.
void PictureView::mark(Pixel pixel) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const ImVec2 centre = to_window({float(pixel.x) + 0.5F, float(pixel.y) + 0.5F});
  const float half = std::max(viewport_.zoom() / 2 + 2, em(0.3F));
  for (const auto& [color, thickness] : {std::pair{IM_COL32_BLACK, 3.0F}, {IM_COL32_WHITE, 1.0F}}) {
    list.AddRect(centre - ImVec2(half, half), centre + ImVec2(half, half), color, 0, 0, thickness);
    for (const ImVec2 way : {ImVec2(1, 0), ImVec2(-1, 0), ImVec2(0, 1), ImVec2(0, -1)}) {
      const auto out = [&](float by) { return centre + ImVec2(way.x * by - 0.5F, way.y * by - 0.5F); };
      list.AddLine(out(half), out(half + em(0.5F)), color, thickness);
    }
  }
}

}  // namespace glidetrace::inspector
